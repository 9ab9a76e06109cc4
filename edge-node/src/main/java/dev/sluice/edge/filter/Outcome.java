package dev.sluice.edge.filter;

import dev.sluice.edge.message.Bytes;
import dev.sluice.edge.scanner.Scan;
import dev.sluice.engine.Action;
import dev.sluice.engine.Decision;
import dev.sluice.engine.Reason;
import dev.sluice.engine.Rule;
import dev.sluice.engine.Verdict;
import dev.sluice.events.Source;
import dev.sluice.events.message.MessageOutcome;
import java.util.ArrayList;
import java.util.List;

/** A decision as the filter carries it out. Its rule may be {@code scanner}, which the engine does not know. */
public record Outcome(Verdict verdict, Action action, String rule, Reason reason, Scan scan) {
    private static final int LONGEST_DETAIL = 200;

    /** What a scanner condemns is spam whatever the lists say, and it is never put in an inbox. */
    public static Outcome of(Decision decision, Scan scan, Action spam) {
        if (!scan.forced()) {
            return of(decision, scan);
        }
        Outcome forced = new Outcome(
                Verdict.SPAM,
                spam,
                MessageOutcome.BY_SCANNER,
                new Reason(Rule.SCORE, null, Source.DEFAULT, null),
                scan);
        return spam.type() == Action.Type.TAG_SUBJECT || spam.type() == Action.Type.FORWARD
                ? forced.toFolder()
                : forced;
    }

    public static Outcome of(Decision decision, Scan scan) {
        return new Outcome(
                decision.verdict(), decision.action(), decision.reason().rule().spelling(), decision.reason(), scan);
    }

    Outcome toFolder() {
        return with(new Action(Action.Type.TO_FOLDER, null, null, null));
    }

    Outcome with(Action other) {
        return new Outcome(verdict, other, rule, reason, scan);
    }

    String points() {
        return scan.score() == null ? "none" : scan.score().stripTrailingZeros().toPlainString();
    }

    /** The verdict, then {@code name=value} for each detail, in visible ASCII. */
    public List<String> summary() {
        List<String> parts = new ArrayList<>(
                List.of(verdict.spelling(), "action=" + action.type().spelling(), "rule=" + rule, "score=" + points()));
        if (scan.status() == Scan.Status.GAVE_UP) {
            parts.add("scan=gave_up");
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
