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
import dev.sluice.events.effective.Discard;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.effective.Filter;
import dev.sluice.events.effective.Threshold;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.AddressPattern;
import dev.sluice.events.pattern.IpPattern;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.AttachmentRules;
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

/** Applies one policy as a {@link View} does, from a plain collection of entries, and says each step in words. */
final class Explainer {
    private final Policy policy;
    private final Mail mail;
    private final Origin origin;
    private final Instant now;
    private final List<Fit> fits;
    private final Optional<Fit> winner;

    /** An entry that fits, and if it is out of the running, why. */
    private record Fit(
            EntryRecord entry,
            Match match,
            String matched,
            @Nullable Outcome barred,
            String why) {}

    Explainer(Policy policy, ParsedMail parsed, Collection<EntryRecord> entries, Instant now) {
        this.policy = policy;
        this.mail = parsed.mail();
        this.origin = policy.receive(parsed.origin());
        this.now = now;
        List<Scope> scopes = policy.place().chain();
        fits = entries.stream()
                .filter(entry -> scopes.contains(entry.scope()))
                .flatMap(entry -> fit(entry).stream())
                .sorted(Comparator.comparing(Fit::match, Match.STRONGEST_FIRST))
                .toList();
        winner = fits.stream().filter(fit -> fit.barred() == null).findFirst();
    }

    Decision decision() {
        return Rules.decide(policy, winner.map(Fit::match), mail);
    }

    /** The steps up to the one that gave the verdict. */
    List<Step> toVerdict() {
        Decision decision = decision();
        List<Step> trace = new ArrayList<>();
        String lists = winner.map(this::deciding)
                .orElse(fits.isEmpty() ? "No list entry matches." : "No entry that matches counts.");
        trace.add(new Step("lists", lists, fits.stream().map(this::shown).toList()));
        if (decision.reason().rule().protects()) {
            trace.add(protection(decision.reason()));
        } else if (decision.reason().rule() == Rule.SCANNER) {
            trace.add(step(
                    "scanner",
                    mail.forced() == ForcedAction.REJECT
                            ? "The scanner forces a rejection, whatever the lists say."
                            : "The scanner forces a spam mark, and nothing allows the sender."));
        } else if (winner.isEmpty()) {
            trace.add(step("filter", filter()));
            if (policy.filter().level() == FilterLevel.ON) {
                trace.add(step("score", score(decision.verdict())));
            }
        }
        return trace;
    }

    /** The discard rule that takes the message, if one does. */
    Optional<Step> discardStep() {
        Decision decision = decision();
        return Rules.fitsDiscardRule(policy, decision, mail.score())
                ? Optional.of(step("discard", discardRule(decision.reason().rule())))
                : Optional.empty();
    }

    private static Step protection(Reason reason) {
        if (reason.rule() == Rule.VIRUS) {
            return step("virus", "It has the virus %s, whatever the lists say.".formatted(reason.pattern()));
        }
        String found = AttachmentRules.UNREADABLE.equals(reason.pattern())
                ? "a message that cannot be read to its end"
                : reason.pattern();
        return step(
                "attachment",
                "The attachment rules of %s forbid %s, whatever the lists say.".formatted(reason.scope(), found));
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

    private MatchedEntry shown(Fit fit) {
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

    static Step step(String name, String text) {
        return new Step(name, text, List.of());
    }
}
