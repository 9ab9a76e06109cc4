package dev.sluice.events.message;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.InvalidValue;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A recorded verdict, with what was done and why. The values are spelled as in a decision, and {@code action} can also
 * be {@code reject} or {@code hold}, and {@code rule} also {@code scanner}.
 *
 * @param text the subject's tag or the header's value
 * @param to where the message was forwarded or quarantined
 * @param owner gets the digest of that quarantine
 * @param scope where the deciding entry or setting was
 * @param actionScope whose rules chose the action in place of the recipient's handling, as discard rules do
 */
public record MessageOutcome(
        String verdict,
        String action,
        @Nullable String text,
        @Nullable String to,
        @Nullable String owner,
        String rule,
        @Nullable String scope,
        String source,
        @Nullable String pattern,
        @Nullable String actionScope) {
    public static final String REJECT = "reject";

    /** The action for a message that Sluice keeps in its own quarantine. */
    public static final String HOLD = "hold";

    /** The rule for a message that the scanner condemned, whatever the policy. */
    public static final String BY_SCANNER = "scanner";

    private static final List<String> VERDICTS = List.of("clean", "possible_spam", "spam");
    private static final int LONGEST = 1000;

    public MessageOutcome {
        if (verdict == null || !VERDICTS.contains(verdict)) {
            throw new InvalidValue("verdict must be one of " + VERDICTS);
        }
        action = word("action", action);
        text = MailText.line(text, LONGEST);
        to = MailText.line(to, LONGEST);
        owner = MailText.line(owner, LONGEST);
        rule = word("rule", rule);
        scope = MailText.line(scope, LONGEST);
        source = word("source", source);
        pattern = MailText.line(pattern, LONGEST);
        actionScope = MailText.line(actionScope, LONGEST);
    }

    /** An outcome whose action is the recipient's handling. */
    public MessageOutcome(
            String verdict,
            String action,
            @Nullable String text,
            @Nullable String to,
            @Nullable String owner,
            String rule,
            @Nullable String scope,
            String source,
            @Nullable String pattern) {
        this(verdict, action, text, to, owner, rule, scope, source, pattern, null);
    }

    private static String word(String field, String text) {
        return requireNonNull(MailText.line(text, MessageFacts.LONGEST_WORD), field);
    }
}
