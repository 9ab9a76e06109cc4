package dev.sluice.edge.http;

import dev.sluice.engine.Action;
import dev.sluice.engine.Decision;
import dev.sluice.engine.DeliveryPlan;
import dev.sluice.engine.Reason;
import dev.sluice.engine.Verdict;
import io.quarkus.runtime.annotations.RegisterForReflection;
import org.jspecify.annotations.Nullable;

/**
 * The answer of {@code POST /v1/decisions}.
 *
 * @param mailbox the address whose policy decided; absent for mail that Sluice has no say in
 */
@RegisterForReflection
record DecisionAnswer(
        Verdict verdict,
        Action action,
        Reason reason,
        @Nullable String mailbox,
        @Nullable Boolean hold) {
    static DecisionAnswer of(DeliveryPlan plan) {
        Decision decision = plan.decision();
        return new DecisionAnswer(
                decision.verdict(),
                decision.action(),
                decision.reason(),
                plan.mailbox(),
                decision.hold() ? true : null);
    }
}
