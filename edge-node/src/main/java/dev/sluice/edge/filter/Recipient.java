package dev.sluice.edge.filter;

import dev.sluice.edge.smtp.Envelope;
import dev.sluice.edge.smtp.EnvelopeAddress;
import dev.sluice.engine.Policy;
import dev.sluice.engine.View;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One real recipient, and the policies that have a say in its copy.
 *
 * @param sentTo the address that the sender wrote, before the mail server expanded its aliases
 * @param own absent if Sluice does not host the recipient
 * @param ofSentTo the policy of that address, for a recipient with none of its own and for a mailing list's member
 */
record Recipient(
        EnvelopeAddress address,
        String sentTo,
        @Nullable Policy own,
        @Nullable Policy ofSentTo) {

    static List<Recipient> all(Envelope envelope, View view) {
        List<Recipient> recipients = envelope.recipients().stream()
                .map(address -> of(address, envelope.expanded() ? address.original() : Optional.empty(), view))
                .toList();
        // An address that leads to a mailbox which gets a copy itself is that person's, and no mailing list.
        Set<String> personal = new HashSet<>();
        recipients.stream().filter(Recipient::isAddressee).forEach(recipient -> personal.add(recipient.sentTo));
        return recipients.stream()
                .map(each -> each.own != null && (personal.contains(each.sentTo) || !each.sentToIsInDirectory())
                        ? new Recipient(each.address, each.sentTo, each.own, null)
                        : each)
                .toList();
    }

    /** The policy that decides first, and whose preferences the scan uses. Absent for mail that Sluice has no say in. */
    Optional<Policy> policy() {
        return Optional.ofNullable(own != null ? own : ofSentTo);
    }

    private static Recipient of(EnvelopeAddress address, Optional<String> original, View view) {
        String text = address.text();
        String sentTo = original.orElse(text);
        Policy own = view.policy(text).orElse(null);
        return new Recipient(
                address,
                sentTo,
                own,
                sentTo.equalsIgnoreCase(text) ? own : view.policy(sentTo).orElse(null));
    }

    private boolean isAddressee() {
        return own != null && ofSentTo != null && own.place().equals(ofSentTo.place());
    }

    private boolean sentToIsInDirectory() {
        return ofSentTo != null && ofSentTo.isInDirectory();
    }
}
