package dev.sluice.events.topic;

import dev.sluice.events.Source;
import dev.sluice.events.scope.Scope;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Sluice's Kafka topics, and the settings that its guarantees rest on. */
public final class Topics {
    public static final String DIRECTORY = "sluice.directory";
    public static final String TOLERANCE = "sluice.policy.tolerance";
    public static final String DOMAIN_SPAM = "sluice.policy.domain-spam";
    public static final String SPAMASSASSIN = "sluice.policy.spamassassin";
    public static final String EFFECTIVE = "sluice.effective";
    public static final String NODES = "sluice.nodes";
    public static final String DEAD_LETTERS = "sluice.dead-letters";
    public static final String DECISIONS = "sluice.decisions";

    public static final List<String> INPUTS = List.of(DIRECTORY, TOLERANCE, DOMAIN_SPAM, SPAMASSASSIN);

    /** Fixed for good: a key that moved to another partition would leave a stale record behind. */
    public static final int INPUT_PARTITIONS = 6;

    /** How long inputs stay uncompacted, and how long the effective topic keeps a tombstone. */
    public static final Duration RETENTION = Duration.ofDays(7);

    private static final String RETENTION_MS = Long.toString(RETENTION.toMillis());
    private static final Map<String, String> INPUT_CONFIG =
            Map.of("cleanup.policy", "compact", "min.compaction.lag.ms", RETENTION_MS);

    public static final List<Spec> ALL = List.of(
            new Spec(DIRECTORY, INPUT_PARTITIONS, INPUT_CONFIG),
            new Spec(TOLERANCE, INPUT_PARTITIONS, INPUT_CONFIG),
            new Spec(DOMAIN_SPAM, INPUT_PARTITIONS, INPUT_CONFIG),
            new Spec(SPAMASSASSIN, INPUT_PARTITIONS, INPUT_CONFIG),
            new Spec(EFFECTIVE, 1, Map.of("cleanup.policy", "compact", "delete.retention.ms", RETENTION_MS)),
            new Spec(NODES, 1, Map.of("cleanup.policy", "compact", "segment.ms", "3600000")),
            // Kafka deletes whole segments, so without a short one a quiet partition would keep subjects a week longer.
            new Spec(
                    DECISIONS,
                    6,
                    Map.of(
                            "cleanup.policy",
                            "delete",
                            "retention.ms",
                            Long.toString(Duration.ofDays(3).toMillis()),
                            "segment.ms",
                            Long.toString(Duration.ofHours(6).toMillis()))),
            new Spec(
                    DEAD_LETTERS,
                    1,
                    Map.of(
                            "cleanup.policy",
                            "delete",
                            "retention.ms",
                            Long.toString(Duration.ofDays(30).toMillis()))));

    /** How one topic is to be created. */
    public record Spec(String name, int partitions, Map<String, String> config) {}

    private Topics() {}

    public static Spec spec(String name) {
        return ALL.stream().filter(spec -> spec.name().equals(name)).findFirst().orElseThrow();
    }

    /** The topic that holds a service's settings and entries. */
    public static String policy(Source source) {
        return switch (source) {
            case TOLERANCE -> TOLERANCE;
            case DOMAIN_SPAM -> DOMAIN_SPAM;
            case SPAMASSASSIN -> SPAMASSASSIN;
            case DEFAULT -> throw new IllegalArgumentException("defaults have no topic");
        };
    }

    /** The service that writes an input topic. */
    public static Source writer(String inputTopic) {
        return switch (inputTopic) {
            case DIRECTORY, TOLERANCE -> Source.TOLERANCE;
            case DOMAIN_SPAM -> Source.DOMAIN_SPAM;
            case SPAMASSASSIN -> Source.SPAMASSASSIN;
            default -> throw new IllegalArgumentException(inputTopic + " is not an input topic");
        };
    }

    /** The partition of an input topic that holds a lane: a domain, or a scope above the domains. */
    public static int partition(Scope lane) {
        return Math.floorMod(lane.id(), INPUT_PARTITIONS);
    }
}
