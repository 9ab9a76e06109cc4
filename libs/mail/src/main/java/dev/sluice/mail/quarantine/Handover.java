package dev.sluice.mail.quarantine;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.message.DecisionRecord;
import dev.sluice.events.scope.Level;
import dev.sluice.events.settings.DigestPeriod;
import dev.sluice.mail.smtp.Envelope;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A message that an edge node hands to the quarantine. On the node's disk and on the wire it is one line of JSON, and then
 * the message in gzip.
 *
 * @param logged whether the node keeps a message log, which then has the copies' records too
 * @param attachments their names and media types, so that the message can be judged again
 */
public record Handover(UUID id, long size, boolean logged, List<String> attachments, List<Copy> copies) {
    /** A larger message is not kept. */
    public static final long LARGEST_MESSAGE = 25 << 20;

    /**
     * One recipient's copy.
     *
     * @param fingerprint the same when the mail server sends the same copy again, as it does after a node's crash
     * @param releaseLevel the narrowest level whose keys may release it
     * @param envelope with which it is released
     */
    public record Copy(
            DecisionRecord record,
            UUID fingerprint,
            boolean discarded,
            int days,
            Level releaseLevel,
            Envelope envelope,
            DigestPeriod digest,
            @Nullable String digestTo) {
        public Copy {
            requireNonNull(record, "record");
            requireNonNull(fingerprint, "fingerprint");
            requireNonNull(releaseLevel, "releaseLevel");
            requireNonNull(envelope, "envelope");
            requireNonNull(digest, "digest");
        }
    }

    public Handover {
        requireNonNull(id, "id");
        attachments = List.copyOf(attachments);
        copies = List.copyOf(copies);
    }
}
