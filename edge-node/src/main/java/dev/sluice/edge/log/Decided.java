package dev.sluice.edge.log;

import static java.util.Objects.requireNonNull;

import dev.sluice.engine.Action;
import dev.sluice.engine.Decision;
import dev.sluice.engine.DeliveryPlan;
import dev.sluice.engine.Policy;
import dev.sluice.engine.Reason;
import dev.sluice.events.message.DecisionRecord;
import dev.sluice.events.message.MessageFacts;
import dev.sluice.events.message.MessageIds;
import dev.sluice.events.message.MessageOutcome;
import dev.sluice.events.message.Via;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One real message and its end, for one hosted recipient.
 *
 * @param recipient the address that the sender wrote
 * @param deliveredTo the recipient as the mail server named it
 * @param id present if the quarantine has given the copy one already
 */
public record Decided(
        Via via,
        String recipient,
        String deliveredTo,
        MessageFacts message,
        DeliveryPlan plan,
        boolean observed,
        @Nullable UUID id) {
    /** About how many bytes of heap the copies of one message hold. They share what is known of it. */
    static long weight(List<Decided> copies) {
        Set<MessageFacts> counted = Collections.newSetFromMap(new IdentityHashMap<>(2));
        long bytes = 0;
        for (Decided copy : copies) {
            bytes += 1000 + 2L * (copy.recipient.length() + copy.deliveredTo.length());
            bytes += counted.add(copy.message) ? weight(copy.message) : 0;
        }
        return bytes;
    }

    private static long weight(MessageFacts message) {
        Stream<@Nullable String> lines = Stream.of(
                message.sender(),
                message.headerFrom(),
                message.rawHeaderFrom(),
                message.messageId(),
                message.subject());
        return Stream.concat(lines, Stream.concat(message.senders().stream(), message.symbols().stream()))
                .mapToLong(text -> text == null ? 0 : 50 + 2L * text.length())
                .sum();
    }

    DecisionRecord toRecord(UUID ownId, String node) {
        Policy policy = requireNonNull(plan.loggedFor());
        String mailbox = policy.recipient();
        boolean elsewhere = !deliveredTo.equalsIgnoreCase(recipient) && !deliveredTo.equalsIgnoreCase(mailbox);
        return new DecisionRecord(
                DecisionRecord.SCHEMA,
                ownId,
                MessageIds.timeOf(ownId),
                node,
                via,
                policy.place(),
                recipient,
                mailbox,
                elsewhere ? deliveredTo : null,
                message,
                observed,
                outcome(plan.decision()));
    }

    /** The policy port and the milter refuse mail, whatever else the policy would do with it. Only the filter holds any. */
    private MessageOutcome outcome(Decision decision) {
        String instead = switch (via) {
            case POLICY, MILTER -> MessageOutcome.REJECT;
            case FILTER -> decision.hold() ? MessageOutcome.HOLD : null;
            case HTTP -> null;
        };
        Action action = instead == null
                ? decision.action()
                : new Action(decision.action().type(), null, null, null);
        Reason reason = decision.reason();
        boolean byRules = via == Via.FILTER || via == Via.MILTER || (via == Via.HTTP && !decision.hold());
        return new MessageOutcome(
                decision.verdict().spelling(),
                instead == null ? action.type().spelling() : instead,
                action.text(),
                Objects.toString(action.to(), null),
                Objects.toString(action.owner(), null),
                reason.rule().spelling(),
                reason.scope(),
                reason.source().spelling(),
                reason.pattern(),
                byRules ? requireNonNull(plan.policy()).actionScope(decision, message.score()) : null);
    }
}
