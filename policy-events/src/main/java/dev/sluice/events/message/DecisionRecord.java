package dev.sluice.events.message;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.scope.Place;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A record of the decisions topic: one real message, for one recipient. It can come more than once, with the same id.
 *
 * @param place the ids that {@code mailbox} had then
 * @param recipient the address that the sender wrote
 * @param mailbox whose policy decided
 * @param deliveredTo the mail server's recipient, where an alias or a mailing list made it neither of those
 * @param observed whether the filter only marked the message, so that the outcome is what it would have done
 */
public record DecisionRecord(
        int schema,
        UUID id,
        Instant time,
        String node,
        Via via,
        Place place,
        String recipient,
        String mailbox,
        @Nullable String deliveredTo,
        MessageFacts message,
        boolean observed,
        MessageOutcome outcome) {
    /** Raised only for a record that older readers would misread. New fields do not raise it. */
    public static final int SCHEMA = 1;

    public DecisionRecord {
        if (schema != SCHEMA) {
            throw new InvalidValue(
                    "the record has schema version %d, and this Sluice reads %d".formatted(schema, SCHEMA));
        }
        requireNonNull(via, "via");
        requireNonNull(message, "message");
        requireNonNull(outcome, "outcome");
        if (!MessageIds.timeOf(requireNonNull(id, "id")).equals(time)) {
            throw new InvalidValue("the id must start with the record's time, in whole milliseconds");
        }
        if (place == null || !isId(place.accountId()) || !isId(place.domainId())) {
            throw new InvalidValue("the place needs an accountId and a domainId");
        }
        if (!isId(requireNonNullElse(place.groupId(), 0L)) || !isId(requireNonNullElse(place.mailboxId(), 0L))) {
            throw new InvalidValue("an id cannot be negative");
        }
        node = MailText.ends(requireNonNull(node, "node"), MessageFacts.LONGEST_LINE);
        recipient = MailText.ends(requireNonNull(recipient, "recipient"), MessageFacts.LONGEST_ADDRESS);
        // Room for the longest address of the directory, since a preview looks it up.
        mailbox = MailText.ends(requireNonNull(mailbox, "mailbox"), 600);
        deliveredTo = MailText.line(deliveredTo, MessageFacts.LONGEST_ADDRESS);
    }

    /** Its domain, which picks the partition. */
    public String key() {
        return place.lane().toString();
    }

    private static boolean isId(@Nullable Long id) {
        return id != null && id >= 0;
    }
}
