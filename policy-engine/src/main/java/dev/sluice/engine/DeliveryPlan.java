package dev.sluice.engine;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * What is to be done with one copy of a message.
 *
 * @param policy the one that decided; absent, like {@code recipient}, for mail that Sluice has no say in
 * @param recipient the real recipient's policy or, if that is not hosted, that of the address that the sender wrote
 * @param relayed whether the real recipient is on another host, so that the copy's subject and body must stay as signed
 * @param fallback what is done instead if the mail server refuses the address that spam is sent on to
 * @param atTarget what becomes of forwarded spam at a hosted forwarding address
 */
public record DeliveryPlan(
        Decision decision,
        @Nullable Policy policy,
        @Nullable Policy recipient,
        boolean relayed,
        @Nullable DeliveryPlan fallback,
        @Nullable DeliveryPlan atTarget) {
    static final DeliveryPlan NOT_HOSTED = new DeliveryPlan(Decision.UNKNOWN_RECIPIENT, null, null, false, null, null);

    /** The address whose policy decided. */
    public @Nullable String mailbox() {
        return policy == null ? null : policy.recipient();
    }

    /** The plan by which the copy is marked or discarded: its target's, if it is forwarded to another account. */
    public DeliveryPlan effective() {
        return atTarget != null && policy != null && !policy.sharesAccountWith(requireNonNull(atTarget.policy))
                ? atTarget
                : this;
    }

    /** Whether the copy's domain is only observed, so that this plan is recorded and not carried out. */
    public boolean isObserved() {
        return policy != null && policy.isObserved();
    }

    /** For how many days the copy can be released. 0 for one that is delivered, or discarded for good. */
    public int keptDays() {
        if (policy == null || !(decision.hold() || effective().decision.action().type() == Action.Type.DISCARD)) {
            return 0;
        }
        return decision.hold()
                ? policy.quarantineRules().days()
                : policy.quarantineRules().keepDiscardedDays();
    }

    /** Whose message log has the copy: the recipient's, unless a mailing list kept it from its member. */
    public @Nullable Policy loggedFor() {
        return decision.reachesRecipient() ? recipient : policy;
    }
}
