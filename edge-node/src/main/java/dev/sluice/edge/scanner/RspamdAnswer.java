package dev.sluice.edge.scanner;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.engine.ForcedAction;
import dev.sluice.events.Typed;
import dev.sluice.events.topic.Json;
import dev.sluice.mail.message.Checks;
import dev.sluice.mail.message.Checks.Result;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Rspamd's result. Its action alone never shows that a module forced it: any threshold may be the host's own. */
record RspamdAnswer(JsonNode json) {
    static final int OUT_OF_REACH = 1_000_000;

    private static final String NO_ACTION = "no action";
    private static final Set<String> MILD = Set.of(NO_ACTION, "greylist", "add header", "rewrite subject");
    private static final Map<String, Result> SPF = Map.of(
            "R_SPF_ALLOW",
            Result.PASS,
            "R_SPF_FAIL",
            Result.FAIL,
            "R_SPF_SOFTFAIL",
            Result.SOFTFAIL,
            "R_SPF_NEUTRAL",
            Result.NEUTRAL,
            "R_SPF_PERMFAIL",
            Result.NEUTRAL,
            "R_SPF_DNSFAIL",
            Result.NEUTRAL);
    private static final Set<String> DMARC_PASSES = Set.of("DMARC_POLICY_ALLOW", "DMARC_POLICY_ALLOW_WITH_FAILURES");
    private static final Set<String> DMARC_FAILURES =
            Set.of("DMARC_POLICY_REJECT", "DMARC_POLICY_QUARANTINE", "DMARC_POLICY_SOFTFAIL");

    static RspamdAnswer parse(String body) throws IOException {
        RspamdAnswer answer = new RspamdAnswer(Json.read(body, JsonNode.class));
        if (!answer.json.path("score").isNumber() || answer.action().isEmpty()) {
            throw new IOException("no score in " + Typed.shortened(body));
        }
        return answer;
    }

    /** Newer versions name the module. Older ones show only its message for the SMTP client. */
    boolean saysForced() {
        boolean marked = json.has("passthrough_module") || json.path("messages").has("smtp_message");
        // The Sluice plugin acts only where no other module has.
        return marked && !action().equals(NO_ACTION) && !json.path("symbols").has("SLUICE");
    }

    /** A hard action at a score that seems too low for it. Older versions hide a module that gives no message. */
    boolean mayBeForcedUnsaid() {
        return !MILD.contains(action()) && (asksToWait() || json.path("score").asDouble() < rejectThreshold());
    }

    /** Whether there is an action although our thresholds, which no score reaches, were the ones applied. */
    boolean actsOutOfReach() {
        return rejectThreshold() >= OUT_OF_REACH && !action().equals(NO_ACTION);
    }

    boolean asksToWait() {
        return action().equals("soft reject") || action().equals("greylist");
    }

    Scan scan(boolean forced, BigDecimal scale) {
        List<String> symbols = json.path("symbols").properties().stream()
                .map(Map.Entry::getKey)
                .sorted()
                .toList();
        Checks checks = new Checks(
                Result.among(symbols, SPF),
                Result.of(
                        !Collections.disjoint(symbols, DMARC_PASSES), !Collections.disjoint(symbols, DMARC_FAILURES)));
        // A forced action may come with its threshold for a score.
        if (forced) {
            return Scan.forced(
                    MILD.contains(action()) ? ForcedAction.ADD_HEADER : ForcedAction.REJECT, symbols, checks);
        }
        if (json.path("is_skipped").asBoolean()) {
            return new Scan(Scan.Status.EXEMPT, null, symbols, checks, null);
        }
        BigDecimal score = json.path("score").decimalValue().multiply(scale).setScale(3, RoundingMode.HALF_EVEN);
        return Scan.scored(score, symbols, checks);
    }

    private double rejectThreshold() {
        return json.path("required_score").asDouble();
    }

    private String action() {
        return json.path("action").asText();
    }
}
