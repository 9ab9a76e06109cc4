package dev.sluice.importers.migrate.plan;

import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.settings.FilterLevel;
import dev.sluice.events.settings.Score;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One request that a migration makes. Making it again changes nothing. */
public sealed interface Write {
    Target target();

    /** What it does, a line for each value. */
    List<String> lines();

    /** One allowed or blocked sender. */
    record Entry(Kind kind, Pattern pattern, boolean verified) {}

    /** Entries to add. */
    record Entries(Target target, List<Entry> entries) implements Write {
        @Override
        public List<String> lines() {
            return entries.stream()
                    .map(entry ->
                            entry.kind().spelling() + " " + entry.pattern() + (entry.verified() ? ", verified" : ""))
                    .toList();
        }
    }

    /** A threshold above a mailbox: a tolerance whose min and max are both {@code score}. */
    record Tolerance(Target target, int score) implements Write {
        @Override
        public List<String> lines() {
            String meaning = switch (score) {
                case 0 -> "all mail is spam by its score";
                case Score.MOST -> "nothing is spam by its score";
                default -> "spam from %s points".formatted(points().toPlainString());
            };
            return List.of("tolerance %d to %d: %s".formatted(score, score, meaning));
        }

        BigDecimal points() {
            return BigDecimal.valueOf(score).divide(BigDecimal.valueOf(Score.PER_POINT));
        }
    }

    /** A tolerance with possible spam from {@code min}, and spam above {@code max}. */
    record Bands(Target target, Score min, Score max) implements Write {
        @Override
        public List<String> lines() {
            return List.of("tolerance %s to %s: possible spam from %s points, spam above %s"
                    .formatted(min.value(), max.value(), min.points(), max.points()));
        }
    }

    /** Quarantine rules. */
    record Hold(Target target, boolean spam) implements Write {
        @Override
        public List<String> lines() {
            return List.of(spam ? "hold spam" : "hold no spam");
        }
    }

    /** Attachment rules. */
    record Attachments(Target target, List<String> block) implements Write {
        @Override
        public List<String> lines() {
            return List.of("block attachments: " + String.join(", ", block));
        }
    }

    /** One of a mailbox's SpamAssassin preferences. */
    record Preference(Target target, String name, String value) implements Write {
        @Override
        public List<String> lines() {
            return List.of(name + " " + value);
        }
    }

    /** A domain's or a mailbox's filter level. */
    record Level(Target target, FilterLevel level) implements Write {
        @Override
        public List<String> lines() {
            return List.of("filter level " + level.spelling());
        }
    }

    /** Discard rules. With no score they discard nothing, in place of those that the scope would inherit. */
    record Discard(Target target, @Nullable BigDecimal fromScore, boolean refuse) implements Write {
        @Override
        public List<String> lines() {
            return List.of(
                    fromScore == null
                            ? "discard nothing"
                            : "%s from %s points".formatted(refuse ? "refuse" : "discard", fromScore.toPlainString()));
        }
    }
}
