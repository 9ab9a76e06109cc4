package dev.sluice.engine;

import static java.util.Objects.requireNonNull;

import dev.sluice.engine.list.Match;
import dev.sluice.events.Source;
import dev.sluice.events.effective.Attachments;
import dev.sluice.events.effective.Filter;
import dev.sluice.events.effective.Threshold;
import dev.sluice.events.list.Kind;
import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.QuarantineRules;
import dev.sluice.events.settings.Score;
import dev.sluice.events.settings.TagLocation;
import dev.sluice.events.settings.Tolerance;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** From a policy, the winning list entry and a scan to a decision. */
final class Rules {
    private static final BigDecimal PER_POINT = BigDecimal.valueOf(Score.PER_POINT);
    private static final BigDecimal MOST = BigDecimal.valueOf(Score.MOST);
    private static final Decision NO_SCORE = Decision.clean(new Reason(Rule.NO_SCORE, null, Source.DEFAULT, null));

    private static final Reason BY_SCANNER = new Reason(Rule.SCANNER, null, Source.DEFAULT, null);
    private static final Action DISCARD = Action.of(Action.Type.DISCARD);

    private Rules() {}

    static Decision decide(Policy policy, Optional<Match> winner, Mail mail) {
        return byVirus(mail).or(() -> byAttachment(policy, mail)).orElseGet(() -> asSpam(policy, winner, mail));
    }

    private static Decision asSpam(Policy policy, Optional<Match> winner, Mail mail) {
        Decision decision = winner.map(entry -> byEntry(policy, entry))
                .or(() -> byFilterLevel(policy))
                .orElseGet(() -> byScore(policy, mail.score()));
        if (overrules(mail.forced(), decision)) {
            return heldByRule(policy, byScanner(policy, mail.forced() == ForcedAction.REJECT));
        }
        return fitsDiscardRule(policy, decision, mail.score()) ? decision.with(DISCARD) : heldByRule(policy, decision);
    }

    private static Optional<Decision> byVirus(Mail mail) {
        return Optional.ofNullable(mail.virus())
                .map(name ->
                        new Decision(Verdict.SPAM, DISCARD, new Reason(Rule.VIRUS, null, Source.DEFAULT, name), true));
    }

    private static Optional<Decision> byAttachment(Policy policy, Mail mail) {
        Attachments set = policy.attachments();
        return set == null || mail.attachments() == null
                ? Optional.empty()
                : set.rules()
                        .forbidding(mail.attachments())
                        .map(rule -> new Decision(
                                Verdict.SPAM,
                                Action.TO_FOLDER,
                                new Reason(Rule.ATTACHMENT, policy.name(set.from()), Source.DOMAIN_SPAM, rule),
                                true));
    }

    private static Decision heldByRule(Policy policy, Decision decision) {
        QuarantineRules rules = policy.quarantineRules();
        boolean held = switch (decision.verdict()) {
            case SPAM -> rules.spam();
            case POSSIBLE_SPAM -> rules.possibleSpam();
            case CLEAN -> false;
        };
        return held ? decision.held() : decision;
    }

    /** The narrowest level whose keys may release a copy. It covers every rule that stops it, not only the one that decided. */
    static Level releaseLevel(Policy policy, Optional<Match> winner, Mail mail) {
        if (mail.virus() != null
                || mail.forced() == ForcedAction.REJECT
                || asSpam(policy, winner, mail).reason().rule() == Rule.SCANNER) {
            return Level.PROVIDER;
        }
        Stream<Scope> enforced =
                winner.filter(match -> match.enforced() && match.kind() == Kind.BLOCK).map(Match::scope).stream();
        Stream<Scope> forbidding =
                byAttachment(policy, mail)
                        .map(forbidden -> requireNonNull(policy.attachments()).from())
                        .stream();
        return Stream.concat(enforced, forbidding)
                .map(Scope::level)
                .max(Comparator.naturalOrder())
                .orElse(Level.MAILBOX);
    }

    private static boolean overrules(@Nullable ForcedAction forced, Decision decision) {
        Rule rule = decision.reason().rule();
        boolean undecided = decision.verdict() != Verdict.SPAM && (rule == Rule.SCORE || rule == Rule.NO_SCORE);
        return forced == ForcedAction.REJECT || (forced != null && undecided);
    }

    /** It may hold a virus, so it is never put in an inbox. */
    private static Decision byScanner(Policy policy, boolean mayDiscard) {
        Action action = policy.spamAction();
        boolean applies = action.type() == Action.Type.QUARANTINE || (mayDiscard && action.equals(DISCARD));
        return new Decision(Verdict.SPAM, applies ? action : Action.TO_FOLDER, BY_SCANNER);
    }

    static boolean fitsDiscardRule(Policy policy, Decision decision, @Nullable BigDecimal score) {
        return decision.verdict() == Verdict.SPAM
                && switch (decision.reason().rule()) {
                    case BLOCK_ENTRY -> policy.discardRules().blocked();
                    case SCORE -> policy.discardRules().discardsScore(requireNonNull(score));
                    default -> false;
                };
    }

    /** Scanner points on the scale of tolerances. */
    static BigDecimal scaled(BigDecimal points) {
        return points.multiply(PER_POINT).max(BigDecimal.ZERO).min(MOST);
    }

    private static Decision byEntry(Policy policy, Match entry) {
        boolean block = entry.kind() == Kind.BLOCK;
        Reason reason = new Reason(
                block ? Rule.BLOCK_ENTRY : Rule.ALLOW_ENTRY,
                policy.name(entry.scope()),
                entry.source(),
                entry.pattern());
        return block ? spam(policy, reason) : Decision.clean(reason);
    }

    private static Optional<Decision> byFilterLevel(Policy policy) {
        Filter filter = policy.filter();
        return switch (filter.level()) {
            case ON -> Optional.empty();
            case OFF ->
                Optional.of(
                        Decision.clean(new Reason(Rule.FILTER_OFF, policy.name(filter.from()), filter.source(), null)));
            case EXCLUSIVE ->
                Optional.of(
                        spam(policy, new Reason(Rule.EXCLUSIVE, policy.name(filter.from()), filter.source(), null)));
        };
    }

    private static Decision byScore(Policy policy, @Nullable BigDecimal points) {
        if (points == null) {
            return NO_SCORE;
        }
        Threshold threshold = policy.threshold();
        Reason reason = new Reason(Rule.SCORE, policy.name(threshold.from()), threshold.source(), null);
        Tolerance tolerance = threshold.tolerance();
        if (tolerance == null) {
            return points.compareTo(requireNonNull(threshold.requiredHits())) >= 0
                    ? spam(policy, reason)
                    : Decision.clean(reason);
        }
        BigDecimal score = scaled(points);
        int min = tolerance.min().value();
        int max = tolerance.max().value();
        if (min == Score.MOST || score.compareTo(BigDecimal.valueOf(min)) < 0) {
            return Decision.clean(reason);
        }
        if (min < max && score.compareTo(BigDecimal.valueOf(max)) <= 0) {
            Action.Type mark =
                    tolerance.location() == TagLocation.SUBJECT ? Action.Type.TAG_SUBJECT : Action.Type.ADD_HEADER;
            return new Decision(Verdict.POSSIBLE_SPAM, new Action(mark, tolerance.text(), null, null), reason);
        }
        return spam(policy, reason);
    }

    private static Decision spam(Policy policy, Reason reason) {
        return new Decision(Verdict.SPAM, policy.spamAction(), reason);
    }
}
