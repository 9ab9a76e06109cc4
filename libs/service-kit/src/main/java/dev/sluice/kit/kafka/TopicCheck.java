package dev.sluice.kit.kafka;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.topic.Topics;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import org.jboss.logging.Logger;

/** Fails readiness when a topic's settings would lose records. A broker that is only unreachable does not fail it. */
@Readiness
@Singleton
public class TopicCheck implements HealthCheck {
    private static final Logger LOG = Logger.getLogger(TopicCheck.class);

    private final KafkaClients kafka;
    private volatile String fault = "";

    TopicCheck(KafkaClients kafka) {
        this.kafka = kafka;
    }

    /** Throws when a topic is missing or set up wrongly, or Kafka does not answer. */
    public void verify(List<String> topics) throws ExecutionException, InterruptedException {
        List<String> faults = new ArrayList<>();
        try (Admin admin = kafka.admin()) {
            for (String topic : topics) {
                faults.addAll(faults(admin, Topics.spec(topic)));
            }
        }
        String found = String.join("; ", faults);
        if (!found.isEmpty() && !found.equals(fault)) {
            LOG.error(found);
        }
        fault = found;
        if (!found.isEmpty()) {
            throw new IllegalStateException(found);
        }
    }

    private static List<String> faults(Admin admin, Topics.Spec spec) throws ExecutionException, InterruptedException {
        List<String> faults = new ArrayList<>();
        int partitions = requireNonNull(admin.describeTopics(List.of(spec.name()))
                        .allTopicNames()
                        .get()
                        .get(spec.name()))
                .partitions()
                .size();
        if (partitions != spec.partitions()) {
            faults.add("topic %s has %d partitions, and needs exactly %d"
                    .formatted(spec.name(), partitions, spec.partitions()));
        }
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, spec.name());
        Config actual = requireNonNull(
                admin.describeConfigs(List.of(resource)).all().get().get(resource));
        // Dead letters are for people to read, so how long they are kept is the operator's choice.
        if (!spec.name().equals(Topics.DEAD_LETTERS)) {
            spec.config().forEach((name, wanted) -> {
                // So is how long personal data stays in Kafka.
                if (spec.name().equals(Topics.DECISIONS) && name.endsWith(".ms")) {
                    return;
                }
                ConfigEntry entry = actual.get(name);
                String value = entry == null ? null : entry.value();
                if (value == null
                        || !(name.endsWith(".ms")
                                ? Long.parseLong(value) >= Long.parseLong(wanted)
                                : value.equals(wanted))) {
                    faults.add("topic %s has %s=%s, and needs %s".formatted(spec.name(), name, value, wanted));
                }
            });
        }
        return faults;
    }

    @Override
    public HealthCheckResponse call() {
        String found = fault;
        return found.isEmpty()
                ? HealthCheckResponse.up("topics")
                : HealthCheckResponse.named("topics")
                        .down()
                        .withData("fault", found)
                        .build();
    }
}
