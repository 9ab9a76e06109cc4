package dev.sluice.engine;

import dev.sluice.events.Source;

/** The answer for one message and one recipient. */
public record Decision(Verdict verdict, Action action, Reason reason) {
    static final Decision UNKNOWN_RECIPIENT = clean(new Reason(Rule.UNKNOWN_RECIPIENT, null, Source.DEFAULT, null));

    Decision with(Action other) {
        return new Decision(verdict, other, reason);
    }

    static Decision clean(Reason reason) {
        return new Decision(Verdict.CLEAN, Action.DELIVER, reason);
    }
}
