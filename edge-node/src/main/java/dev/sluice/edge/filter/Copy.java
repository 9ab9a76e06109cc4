package dev.sluice.edge.filter;

import static java.util.Objects.requireNonNull;

import dev.sluice.edge.scanner.Scan;
import dev.sluice.engine.DeliveryPlan;
import dev.sluice.mail.smtp.EnvelopeAddress;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One recipient's copy on its way through the filter: it gets a plan, and then a result. */
final class Copy {
    final EnvelopeAddress address;

    /** The real recipient, as the mail server named it. */
    final String deliveredTo;

    /** The address that the sender wrote, before the mail server expanded its aliases. */
    final String sentTo;

    private @Nullable DeliveryPlan plan;
    private Scan scan = Scan.NONE;
    private @Nullable String refusal;
    private @Nullable FilterResult result;

    /** Unless the mail server has {@code expanded} its aliases, {@code ORCPT} is only the sender's word. */
    Copy(EnvelopeAddress address, boolean expanded) {
        this.address = address;
        this.deliveredTo = address.text();
        this.sentTo = expanded ? address.original().orElse(deliveredTo) : deliveredTo;
    }

    void decide(MessagePlans plans, Scan by) {
        plan = plans.plan(this, by);
        scan = by;
    }

    void decideWithoutRoom(MessagePlans plans) {
        plan = plans.planWithoutRoom(this);
    }

    DeliveryPlan plan() {
        return requireNonNull(plan);
    }

    Scan scan() {
        return scan;
    }

    /** Moves on to the plan for a refused address. False if there is none. */
    boolean fallBack(String reply) {
        DeliveryPlan next = plan().fallback();
        if (next != null) {
            plan = next;
            refusal = reply;
        }
        return next != null;
    }

    void finish(boolean observed, @Nullable String nextHopReply) {
        result = new FilterResult.Done(deliveredTo, sentTo, plan(), scan, observed, nextHopReply, refusal, null);
    }

    /** The quarantine has it, as the item with this id. */
    void finishKept(UUID item) {
        result = new FilterResult.Done(deliveredTo, sentTo, plan(), scan, false, null, null, item);
    }

    void defer(String cause) {
        result = new FilterResult.Deferred(deliveredTo, sentTo, cause);
    }

    boolean isOpen() {
        return result == null;
    }

    FilterResult result() {
        return requireNonNull(result);
    }
}
