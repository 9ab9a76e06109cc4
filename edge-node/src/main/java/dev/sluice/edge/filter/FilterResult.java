package dev.sluice.edge.filter;

import dev.sluice.edge.scanner.Scan;
import dev.sluice.engine.DeliveryPlan;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What the filter did with one message for one recipient. */
public sealed interface FilterResult {
    /** The real recipient, as the mail server named it. */
    String recipient();

    /** The address that the sender wrote, which may be an alias of the recipient. */
    String sentTo();

    /**
     * The filter has answered 250: the next hop or the quarantine has the copy, or a setting discarded it.
     *
     * @param plan what was really done; when {@code observed}, what would have been
     * @param nextHopReply absent for a copy that is held or discarded
     * @param refusal why the copy was not forwarded or quarantined, if it was to be
     * @param item its id in the quarantine, if it is kept there
     */
    record Done(
            String recipient,
            String sentTo,
            DeliveryPlan plan,
            Scan scan,
            boolean observed,
            @Nullable String nextHopReply,
            @Nullable String refusal,
            @Nullable UUID item)
            implements FilterResult {}

    /** The mail server keeps the copy, and tries again. */
    record Deferred(String recipient, String sentTo, String cause) implements FilterResult {}
}
