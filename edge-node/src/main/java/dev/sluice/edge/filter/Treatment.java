package dev.sluice.edge.filter;

import dev.sluice.engine.Policy;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is to be done with one recipient's copy.
 *
 * @param policy the one that decided; absent for mail that Sluice has no say in
 * @param preferences the SpamAssassin preferences that mark the copy
 * @param ifRefused what is done instead if the mail server refuses the address that spam is sent on to
 */
record Treatment(
        Outcome outcome,
        @Nullable Policy policy,
        Map<String, String> preferences,
        @Nullable Treatment ifRefused) {

    /** With another outcome. One that sends spam on falls back to this treatment's Spam folder. */
    Treatment with(Outcome other) {
        Treatment inFolder = other.action().to() == null ? null : with(other.toFolder());
        return new Treatment(other, policy, preferences, inFolder);
    }

    String mailbox() {
        return policy == null ? "" : policy.recipient();
    }

    boolean endsLike(Treatment other) {
        return outcome.verdict() == other.outcome.verdict() && outcome.action().equals(other.outcome.action());
    }
}
