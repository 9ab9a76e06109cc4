package dev.sluice.projection.follow;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.scope.Scope;
import dev.sluice.projection.view.Input;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The two orders that an input record must keep: that of its lane, and that of its change, whose last record ends it. */
record Ordering(String lane, String change) {
    private static final JsonFactory JSON = new JsonFactory();

    /** Reads only as far as those two fields, which come first. Empty for a record that is bound for the dead letters. */
    static Optional<Ordering> of(ConsumerRecord<String, byte[]> record) {
        if (record.key() == null || record.value() == null || !Input.isStorable(record.key())) {
            return Optional.empty();
        }
        try (JsonParser parser = JSON.createParser(record.value())) {
            return parser.nextToken() == JsonToken.START_OBJECT ? read(record.topic(), parser) : Optional.empty();
        } catch (IOException | InvalidValue unreadable) {
            return Optional.empty();
        }
    }

    private static Optional<Ordering> read(String topic, JsonParser parser) throws IOException {
        String lane = null;
        String version = null;
        for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
            JsonToken value = parser.nextToken();
            if (field.equals("lane") && value == JsonToken.VALUE_STRING) {
                lane = Scope.parse(parser.getText()).toString();
            } else if (field.equals("version") && value == JsonToken.START_OBJECT) {
                version = version(parser);
            } else {
                parser.skipChildren();
            }
            if (lane != null && version != null) {
                return Optional.of(new Ordering(topic + " " + lane, topic + " " + version));
            }
        }
        return Optional.empty();
    }

    private static String version(JsonParser parser) throws IOException {
        Map<String, Long> parts = new HashMap<>();
        for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
            parser.nextToken();
            parts.put(field, parser.getValueAsLong());
            parser.skipChildren();
        }
        return parts.get("generation") + "." + parts.get("counter");
    }

    List<String> both() {
        return List.of(lane, change);
    }
}
