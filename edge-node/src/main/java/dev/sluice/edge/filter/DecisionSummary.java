package dev.sluice.edge.filter;

import dev.sluice.edge.scanner.Scan;
import dev.sluice.edge.scanner.VirusCheck;
import dev.sluice.engine.Decision;
import dev.sluice.engine.Reason;
import dev.sluice.events.message.MessageOutcome;
import dev.sluice.mail.message.Bytes;
import java.util.ArrayList;
import java.util.List;

/** A decision and its scan, as {@code X-Sluice-Result}, the node's log and {@code check} show them. */
public record DecisionSummary(Decision decision, Scan scan) {
    private static final int LONGEST_DETAIL = 200;

    String points() {
        return scan.score() == null ? "none" : scan.score().stripTrailingZeros().toPlainString();
    }

    /** The verdict, then {@code name=value} for each detail, in visible ASCII. */
    public List<String> parts() {
        Reason reason = decision.reason();
        List<String> parts = new ArrayList<>(List.of(
                decision.verdict().spelling(),
                "action="
                        + (decision.hold()
                                ? MessageOutcome.HOLD
                                : decision.action().type().spelling()),
                "rule=" + reason.rule().spelling(),
                "score=" + points()));
        if (scan.status() == Scan.Status.GAVE_UP) {
            parts.add("scan=gave_up");
        }
        if (scan.symbols().contains(VirusCheck.UNCHECKED_SYMBOL)) {
            parts.add("virus=unchecked");
        }
        if (reason.scope() != null) {
            parts.add("scope=" + Bytes.escaped(reason.scope(), LONGEST_DETAIL));
            parts.add("source=" + reason.source().spelling());
        }
        if (reason.pattern() != null) {
            parts.add("pattern=" + Bytes.escaped(reason.pattern(), LONGEST_DETAIL));
        }
        return parts;
    }
}
