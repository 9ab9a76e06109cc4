package dev.sluice.engine;

import static java.util.Objects.requireNonNull;

import dev.sluice.engine.Explanation.MatchedEntry;
import dev.sluice.engine.Explanation.Outcome;
import dev.sluice.engine.Explanation.Step;
import dev.sluice.engine.list.Match;
import dev.sluice.engine.sender.Doubt;
import dev.sluice.engine.sender.Origin;
import dev.sluice.engine.sender.SenderForm;
import dev.sluice.events.Source;
import dev.sluice.events.Typed;
import dev.sluice.events.effective.Discard;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.effective.Filter;
import dev.sluice.events.effective.Threshold;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.AddressPattern;
import dev.sluice.events.pattern.IpPattern;
import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.FilterLevel;
import dev.sluice.events.settings.Score;
import dev.sluice.events.settings.Tolerance;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decides as a {@link View} does, from a plain collection of entries, and says each step in words. */
final class Explainer {
    private final Policy policy;
    private final Mail mail;
    private final Origin origin;
    private final Instant now;

    /** An entry that fits, and if it is out of the running, why. */
    private record Fit(
            EntryRecord entry,
            Match match,
            String matched,
            @Nullable Outcome barred,
            String why) {}

    Explainer(Policy policy, Mail mail, Instant now) {
        this.policy = policy;
        this.mail = mail;
        this.origin = policy.receive(mail.origin());
        this.now = now;
    }

    static Explanation unknown(Mail mail) {
        Decision decision = Decision.UNKNOWN_RECIPIENT;
        String text = "The domain of %s is not hosted here, so Sluice has no say over its mail."
                .formatted(Typed.shortened(mail.recipient()));
        return new Explanation(
                decision.verdict(), decision.action(), decision.reason(), text, List.of(step("recipient", text)));
    }

    Explanation explain(Collection<EntryRecord> entries) {
        List<Scope> scopes = policy.place().chain();
        List<Fit> fits = entries.stream()
                .filter(entry -> scopes.contains(entry.scope()))
                .flatMap(entry -> fit(entry).stream())
                .sorted(Comparator.comparing(Fit::match, Match.STRONGEST_FIRST))
                .toList();
        Optional<Fit> winner = fits.stream().filter(fit -> fit.barred() == null).findFirst();
        Decision decision = Rules.decide(policy, winner.map(Fit::match), mail.score());

        List<Step> trace = new ArrayList<>();
        trace.add(step("recipient", recipient()));
        String lists = winner.map(this::deciding)
                .orElse(fits.isEmpty() ? "No list entry matches." : "No entry that matches counts.");
        trace.add(new Step(
                "lists", lists, fits.stream().map(fit -> shown(fit, winner)).toList()));
        if (winner.isEmpty()) {
            trace.add(step("filter", filter()));
            if (policy.filter().level() == FilterLevel.ON) {
                trace.add(step("score", score(decision.verdict())));
            }
        }
        String cause = trace.get(trace.size() - 1).text();
        if (Rules.fitsDiscardRule(policy, decision, mail.score())) {
            String rule = discardRule(decision.reason().rule());
            trace.add(step("discard", rule));
            cause += " " + rule;
        }
        String outcome = outcome(decision);
        trace.add(step("action", outcome));
        return new Explanation(decision.verdict(), decision.action(), decision.reason(), outcome + " " + cause, trace);
    }

    private Optional<Fit> fit(EntryRecord entry) {
        Match match = Match.of(entry);
        String matched;
        Doubt doubt = null;
        Instant expiry = entry.expiry();
        if (entry.pattern() instanceof IpPattern range) {
            if (origin.client() == null || !range.contains(origin.client())) {
                return Optional.empty();
            }
            matched = "the client " + origin.client();
        } else {
            Optional<SenderForm> form = origin.senders().stream()
                    .filter(sender -> sender.fits(entry.pattern()))
                    .min(Comparator.comparing(sender -> doubt(entry, sender) != null));
            if (form.isEmpty()) {
                return Optional.empty();
            }
            matched = (form.get().fromHeader() ? "the header From " : "the envelope sender ")
                    + form.get().address();
            doubt = doubt(entry, form.get());
        }
        if (expiry != null && !expiry.isAfter(now)) {
            return Optional.of(new Fit(entry, match, matched, Outcome.EXPIRED, "It expired at " + expiry + "."));
        }
        return Optional.of(
                doubt == null
                        ? new Fit(entry, match, matched, null, "")
                        : new Fit(entry, match, matched, Outcome.WITHHELD, withheld(doubt)));
    }

    private static @Nullable Doubt doubt(EntryRecord entry, SenderForm sender) {
        return entry.kind() == Kind.ALLOW
                ? sender.withholds(entry.pattern() instanceof AddressPattern, entry.verified() != null)
                : null;
    }

    private String discardRule(Rule rule) {
        Discard discard = requireNonNull(policy.discard());
        return "The discard rules of %s discard %s."
                .formatted(
                        policy.name(discard.from()),
                        rule == Rule.BLOCK_ENTRY
                                ? "mail from blocked senders"
                                : "spam from " + discard.rules().fromScore() + " points up");
    }

    private static String withheld(Doubt doubt) {
        return "An allow entry does not count "
                + switch (doubt) {
                    case DMARC_FAILED ->
                        "for mail that failed DMARC, unless it is the address of an envelope sender that passed SPF.";
                    case SPF_FAILED -> "for mail that failed SPF, unless it fits the header From and DMARC passed.";
                    case SEVERAL_AUTHORS -> "for a header From with several addresses.";
                    case SRS_WRAPPED -> "for an address inside SRS wrapping, since anyone can wrap any address.";
                    case ENCODED -> "for a header From that is encoded as a whole.";
                    case NOT_VOUCHED_FOR -> "when it is verified, and neither SPF nor DMARC vouches for the sender.";
                    case OWN_DOMAIN ->
                        "for a sender in the recipient's own domain, unless it names that address, or SPF or DMARC vouches for it.";
                };
    }

    private MatchedEntry shown(Fit fit, Optional<Fit> winner) {
        Outcome outcome = fit.barred();
        String why = fit.why();
        if (outcome == null) {
            Fit best = winner.orElseThrow();
            outcome = best.equals(fit) ? Outcome.WON : Outcome.LOST;
            why = best.equals(fit) ? "It is the strongest entry that counts." : lost(fit.match(), best.match());
        }
        EntryRecord entry = fit.entry();
        return new MatchedEntry(
                policy.name(entry.scope()),
                entry.source(),
                entry.kind(),
                entry.pattern().canonical(),
                entry.spelling(),
                entry.enforced(),
                entry.expiry(),
                fit.matched(),
                outcome,
                why,
                entry.verified() != null);
    }

    private String lost(Match loser, Match winner) {
        String why;
        if (winner.enforced() && !loser.enforced()) {
            why = "is enforced";
        } else if (!winner.scope().equals(loser.scope())) {
            why = winner.enforced() ? "is enforced from a wider scope" : "is in a narrower scope";
        } else if (winner.shape() != loser.shape() || winner.detail() != loser.detail()) {
            why = "is more specific";
        } else {
            why = winner.kind() != loser.kind()
                    ? "is as specific, and block wins a tie"
                    : "is as specific and says the same";
        }
        return "The %s entry %s of %s %s."
                .formatted(winner.kind().spelling(), winner.pattern(), policy.name(winner.scope()), why);
    }

    private String deciding(Fit fit) {
        EntryRecord entry = fit.entry();
        return "The %s%s entry %s of %s matches %s."
                .formatted(
                        entry.enforced() ? "enforced " : "",
                        entry.kind().spelling(),
                        entry.spelling(),
                        policy.name(entry.scope()),
                        fit.matched());
    }

    private String recipient() {
        String address = Typed.shortened(mail.recipient());
        Scope scope = policy.place().scope();
        if (scope.level() != Level.MAILBOX) {
            return "%s leads to no mailbox, so the policy of %s applies.".formatted(address, policy.name(scope));
        }
        return address.equalsIgnoreCase(policy.recipient())
                ? "%s is a mailbox.".formatted(policy.recipient())
                : "%s leads to the mailbox %s.".formatted(address, policy.recipient());
    }

    private String filter() {
        Filter filter = policy.filter();
        return "The filter level is %s (%s), so %s."
                .formatted(
                        filter.level().spelling(),
                        origin(filter.from(), filter.source()),
                        switch (filter.level()) {
                            case ON -> "the score decides";
                            case OFF -> "all mail that is not blocked is clean";
                            case EXCLUSIVE -> "all mail that is not allowed is spam";
                        });
    }

    private String score(Verdict verdict) {
        BigDecimal points = mail.score();
        if (points == null) {
            return "It has no score.";
        }
        Threshold threshold = policy.threshold();
        String from = origin(threshold.from(), threshold.source());
        Tolerance tolerance = threshold.tolerance();
        if (tolerance == null) {
            return "Its score of %s is %s the required_hits of %s (%s)."
                    .formatted(
                            points, verdict == Verdict.SPAM ? "at or above" : "below", threshold.requiredHits(), from);
        }
        String place = switch (verdict) {
            case CLEAN -> tolerance.min().value() == Score.MOST ? "clean, like all mail, under" : "below";
            case POSSIBLE_SPAM -> "within";
            case SPAM -> tolerance.min().equals(tolerance.max()) ? "at or above" : "above";
        };
        BigDecimal scaled = Rules.scaled(points).stripTrailingZeros();
        return "Its score of %s points, or %s of 1000, is %s the tolerance of %s to %s (%s)."
                .formatted(
                        points,
                        scaled.scale() < 0 ? scaled.toPlainString() : scaled,
                        place,
                        tolerance.min(),
                        tolerance.max(),
                        from);
    }

    private String origin(Scope from, Source source) {
        return source == Source.DEFAULT
                ? "the default"
                : "set for %s through the %s API".formatted(policy.name(from), source.spelling());
    }

    private static String outcome(Decision decision) {
        Action action = decision.action();
        return "The message is %s and %s."
                .formatted(
                        decision.verdict().spelling().replace('_', ' '),
                        switch (action.type()) {
                            case DELIVER -> "is delivered";
                            case TAG_SUBJECT -> "gets \"%s\" in its subject".formatted(action.text());
                            case ADD_HEADER -> "gets \"%s\" in a header".formatted(action.text());
                            case TO_FOLDER -> "goes to the Spam folder";
                            case DISCARD -> "is discarded";
                            case FORWARD -> "is forwarded to " + action.to();
                            case QUARANTINE -> "goes to the quarantine of " + action.to();
                        });
    }

    private static Step step(String name, String text) {
        return new Step(name, text, List.of());
    }
}
