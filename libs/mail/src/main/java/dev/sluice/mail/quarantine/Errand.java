package dev.sluice.mail.quarantine;

import dev.sluice.events.scope.Place;
import dev.sluice.mail.smtp.Envelope;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Something that the quarantine asks an edge node to do with a message, since only nodes reach a mail server or a scanner.
 *
 * @param envelope for a release or a digest
 * @param item for a release
 * @param lesson for the scanner to learn
 */
public record Errand(
        UUID id,
        @Nullable Envelope envelope,
        @Nullable UUID item,
        @Nullable Lesson lesson) {
    /** The routes for nodes. They take the quarantine's token. */
    public static final String PATH = "/api/v1/quarantine/nodes";

    /** What a person said of a message. */
    public record Lesson(boolean spam, String mailbox, long accountId, boolean byAdmin) {}

    /**
     * The answer to a node's poll.
     *
     * @param fullAccounts those that are over their quota
     */
    public record Batch(List<Errand> errands, List<Long> fullAccounts) {}

    /** How an errand ended. */
    public record Result(@Nullable String failure) {}

    /** That a mailbox's owner moved a message into or out of the spam folder. */
    public record Feedback(Place place, String mailbox, String messageId, boolean spam) {}
}
