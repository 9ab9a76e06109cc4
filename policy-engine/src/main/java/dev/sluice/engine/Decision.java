package dev.sluice.engine;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.sluice.events.Source;

/**
 * The answer for one message and one recipient.
 *
 * @param hold whether Sluice's own quarantine takes the copy. The action is then for a caller that cannot hold mail
 */
public record Decision(
        Verdict verdict,
        Action action,
        Reason reason,

        @JsonInclude(JsonInclude.Include.NON_DEFAULT) @JsonSetter(nulls = Nulls.AS_EMPTY)
        boolean hold) {
    static final Decision UNKNOWN_RECIPIENT = clean(new Reason(Rule.UNKNOWN_RECIPIENT, null, Source.DEFAULT, null));

    /** A decision to hold nothing. */
    public Decision(Verdict verdict, Action action, Reason reason) {
        this(verdict, action, reason, false);
    }

    /** With this action, which is carried out. */
    Decision with(Action other) {
        return new Decision(verdict, other, reason);
    }

    Decision held() {
        return new Decision(verdict, action, reason, true);
    }

    /** Whether the copy goes where it was addressed, marked or not. */
    boolean reachesRecipient() {
        return !hold && action.reachesRecipient();
    }

    static Decision clean(Reason reason) {
        return new Decision(Verdict.CLEAN, Action.DELIVER, reason);
    }
}
