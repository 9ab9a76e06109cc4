import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Reads sluice.effective with a stock Kafka client, and prints one mailbox's threshold. Arguments: SERVERS ADDRESS. */
public class Subscriber {
    public static void main(String[] arguments) throws Exception {
        Map<String, JsonNode> view = readView(arguments[0]);
        String address = arguments[1];
        JsonNode domain = view.get("domain:" + address.substring(address.indexOf('@') + 1));
        if (domain == null || !domain.path("type").asText().equals("domain")) {
            throw new IllegalArgumentException(address + " is not at a hosted domain, or is at an alias of one");
        }
        JsonNode mailbox = view.get("mailbox:" + address);
        boolean own = mailbox != null && mailbox.path("domainId").equals(domain.path("id")) && mailbox.has("threshold");
        System.out.println((own ? mailbox : domain).path("threshold"));
    }

    private static Map<String, JsonNode> readView(String servers) throws Exception {
        Map<String, Object> settings = Map.of("bootstrap.servers", servers, "isolation.level", "read_committed");
        List<TopicPartition> topic = List.of(new TopicPartition("sluice.effective", 0));
        Map<String, JsonNode> view = new HashMap<>();
        ObjectMapper json = new ObjectMapper();
        try (var consumer = new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer())) {
            consumer.assign(topic);
            consumer.seekToBeginning(topic);
            long end = consumer.endOffsets(topic).get(topic.get(0));
            // Until both hold, the view may be half of one. A scanner would go on polling after that.
            while (consumer.position(topic.get(0)) < end || !view.containsKey("view-complete")) {
                for (ConsumerRecord<String, String> record : consumer.poll(Duration.ofSeconds(1))) {
                    if (record.value() == null) {
                        view.remove(record.key());
                    } else {
                        keepIfReadable(view, record, json);
                    }
                }
            }
        }
        return view;
    }

    private static void keepIfReadable(Map<String, JsonNode> view, ConsumerRecord<String, String> record, ObjectMapper json) {
        try {
            JsonNode value = json.readTree(record.value());
            if (value.path("schema").asInt() != 1) {
                throw new IllegalArgumentException("not of schema 1");
            }
            view.put(record.key(), value);
        } catch (Exception unreadable) {
            System.err.println("skipped offset " + record.offset() + ": " + unreadable.getMessage());
        }
    }
}
