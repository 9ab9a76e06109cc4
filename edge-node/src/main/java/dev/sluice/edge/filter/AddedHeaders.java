package dev.sluice.edge.filter;

import dev.sluice.edge.scanner.Scan;
import dev.sluice.engine.Action;
import dev.sluice.engine.DeliveryPlan;
import dev.sluice.engine.Policy;
import dev.sluice.engine.Verdict;
import dev.sluice.events.settings.Preference;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that the filter writes into a copy, and no more: recipients for whom this is equal can share one.
 *
 * @param mailbox whose spam this is, when it is forwarded or quarantined
 * @param reportSafe empty, like {@code rewriteHeader}, unless the copy is treated as spam
 */
record AddedHeaders(
        DecisionSummary summary,
        boolean observe,
        @Nullable String mailbox,
        boolean forwarded,
        boolean fold,
        String reportSafe,
        String rewriteHeader) {
    static AddedHeaders of(DeliveryPlan plan, Scan scan, boolean observe) {
        DeliveryPlan applied = observe ? plan : plan.effective();
        DecisionSummary summary = new DecisionSummary(applied.decision(), scan);
        Policy policy = applied.policy();
        Map<String, String> preferences = policy == null ? Map.of() : policy.preferences();
        boolean sentOn = !observe && plan.decision().action().to() != null;
        boolean rewritten = !observe && applied.decision().verdict() == Verdict.SPAM && (sentOn || !plan.relayed());
        Map<String, String> forSpam = rewritten ? preferences : Map.of();
        return new AddedHeaders(
                summary,
                observe,
                sentOn ? (applied.decision().action().to() == null ? plan : applied).mailbox() : null,
                sentOn && plan.decision().action().type() == Action.Type.FORWARD,
                !value(preferences, Preference.FOLD_HEADERS).equals("0"),
                value(forSpam, Preference.REPORT_SAFE),
                value(forSpam, Preference.REWRITE_HEADER)
                        .replace("_SCORE_", summary.points())
                        .replace("_REQD_", value(forSpam, Preference.REQUIRED_HITS)));
    }

    Action action() {
        return summary.decision().action();
    }

    /** For the spam folder, or for another host, which is the only place where spam gets just a header. */
    boolean spamFlag() {
        return summary.decision().verdict() == Verdict.SPAM
                && (action().type() == Action.Type.TO_FOLDER || action().type() == Action.Type.ADD_HEADER);
    }

    private static String value(Map<String, String> preferences, Preference preference) {
        return preferences.getOrDefault(preference.spelling(), "");
    }
}
