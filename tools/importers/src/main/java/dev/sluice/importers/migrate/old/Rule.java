package dev.sluice.importers.migrate.old;

import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Pattern;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One thing that the old system was told to do, in words that fit all of them. */
public sealed interface Rule {
    Origin origin();

    /**
     * Where a rule stands, and whom it is for.
     *
     * @param priority of the rules that fit one recipient, the old system follows the one with the highest
     */
    record Origin(OldRow row, Audience audience, int priority) {}

    /** A value that narrower audiences inherit. {@code name} is one of the constants, or a SpamAssassin preference. */
    record Setting(Origin origin, String name, String value) implements Rule {
        /** Spam from this many points up. */
        public static final String THRESHOLD = "threshold";

        /** Refused or quarantined from this many points up. */
        public static final String UPPER = "upper threshold";

        /** {@code true} if the upper threshold does not apply. */
        public static final String TAKES_SPAM = "takes spam";

        /** {@code true} if nothing is spam, whatever the lists say. */
        public static final String UNFILTERED = "unfiltered";
    }

    /**
     * An allowed or blocked sender.
     *
     * @param pattern absent for everyone
     * @param senderPriority decides between the matching senders of one audience
     */
    record Sender(Origin origin, Kind kind, @Nullable Pattern pattern, boolean verified, int senderPriority)
            implements Rule {}

    /**
     * Something that changes verdicts, and that Sluice does not do, or does otherwise.
     *
     * @param senders masks that the sender of such mail matches
     * @param scannerRule the rule that such mail hits
     */
    record Caveat(
            Origin origin,
            String effect,
            List<String> senders,
            @Nullable String scannerRule) implements Rule {}
}
