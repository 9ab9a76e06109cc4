package dev.sluice.edge.filter;

import dev.sluice.engine.Action;
import dev.sluice.engine.Verdict;
import dev.sluice.events.settings.Preference;
import java.util.Map;

/**
 * All that the filter writes into a copy, and no more: recipients whose marks are equal can share one.
 *
 * @param mailbox whose spam this is, when it is forwarded or quarantined; else empty
 * @param reportSafe empty, like {@code rewriteHeader}, unless the copy is treated as spam
 */
record Marks(Outcome outcome, boolean observe, String mailbox, boolean fold, String reportSafe, String rewriteHeader) {
    static Marks of(Outcome outcome, String mailbox, Map<String, String> preferences, boolean observe) {
        Action.Type type = outcome.action().type();
        boolean sentOn = !observe && (type == Action.Type.FORWARD || type == Action.Type.QUARANTINE);
        Map<String, String> forSpam = outcome.verdict() == Verdict.SPAM && !observe ? preferences : Map.of();
        return new Marks(
                outcome,
                observe,
                sentOn ? mailbox : "",
                !value(preferences, Preference.FOLD_HEADERS).equals("0"),
                value(forSpam, Preference.REPORT_SAFE),
                value(forSpam, Preference.REWRITE_HEADER)
                        .replace("_SCORE_", outcome.points())
                        .replace("_REQD_", value(forSpam, Preference.REQUIRED_HITS)));
    }

    private static String value(Map<String, String> preferences, Preference preference) {
        return preferences.getOrDefault(preference.spelling(), "");
    }
}
