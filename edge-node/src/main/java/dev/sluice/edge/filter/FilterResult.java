package dev.sluice.edge.filter;

import dev.sluice.edge.log.Decided;
import dev.sluice.edge.log.MessageLabels;
import dev.sluice.edge.scanner.MailFacts;
import dev.sluice.engine.Action;
import dev.sluice.engine.Policy;
import dev.sluice.events.message.Via;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the filter did with one message for one recipient. */
public sealed interface FilterResult {
    /** The real recipient, as the mail server named it. */
    String recipient();

    /** The address that the sender wrote, which may be an alias of the recipient. */
    String sentTo();

    /**
     * The filter has answered 250: the next hop has the copy, or a setting discarded it.
     *
     * @param policy the one that decided, with its mailbox and ids; absent for mail that Sluice has no say in
     * @param outcome what was really done; when {@code observed}, what would have been
     * @param nextHopReply absent for a discarded copy
     * @param refusal why the copy was not forwarded or quarantined, if it was to be
     */
    record Done(
            String recipient,
            String sentTo,
            MailFacts facts,
            @Nullable Policy policy,
            Outcome outcome,
            boolean observed,
            @Nullable String nextHopReply,
            @Nullable String refusal)
            implements FilterResult {
        /** What the message log keeps. Empty for mail that Sluice has no say in. */
        Optional<Decided> decided(MessageLabels labels) {
            Action action = outcome.action();
            return Optional.ofNullable(policy)
                    .map(deciding -> new Decided(
                            Via.FILTER,
                            facts.mail(sentTo, outcome.scan()),
                            recipient,
                            labels,
                            outcome.scan().symbols(),
                            deciding,
                            observed,
                            Decided.outcome(
                                    outcome.verdict(),
                                    action.type().spelling(),
                                    action,
                                    outcome.rule(),
                                    outcome.reason())));
        }
    }

    /** The mail server keeps the copy, and tries again. */
    record Deferred(String recipient, String sentTo, String cause) implements FilterResult {}
}
