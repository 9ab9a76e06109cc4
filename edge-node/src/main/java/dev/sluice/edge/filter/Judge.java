package dev.sluice.edge.filter;

import dev.sluice.edge.scanner.Checks;
import dev.sluice.edge.scanner.MailFacts;
import dev.sluice.edge.scanner.Scan;
import dev.sluice.engine.Action;
import dev.sluice.engine.Decision;
import dev.sluice.engine.Policy;
import dev.sluice.engine.Verdict;
import dev.sluice.engine.View;
import dev.sluice.events.settings.Preference;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Decides what is to be done with one message for each of its recipients. It sends nothing.
 *
 * @param forwardedBefore whether Sluice has forwarded this message as spam already
 */
record Judge(View view, MailFacts facts, boolean forwardedBefore, OutsideTargets outside, Instant now) {
    /** A verdict only worsens as the score grows, so two scores beyond every threshold stand for all. */
    private static final List<Scan> EXTREMES = extremes();

    private static final List<Scan> FORCED = List.of(Scan.unscored(Scan.Status.FORCED));

    Treatment treat(Recipient recipient, Scan scan) {
        Policy policy = recipient.policy().orElse(null);
        if (policy == null) {
            Decision unknown = view.decide(facts.mail(recipient.address().text(), scan), now);
            return new Treatment(Outcome.of(unknown, scan), null, Map.of(), null);
        }
        Policy own = recipient.own();
        if (own == null) {
            Treatment treatment = by(policy, recipient.sentTo(), scan);
            return outside.includes(recipient) ? outside.adapt(treatment, view) : treatment;
        }
        return Optional.ofNullable(recipient.ofSentTo())
                .map(list -> by(list, recipient.sentTo(), scan))
                .filter(byList -> isListsOwn(byList.outcome(), own))
                .orElseGet(() -> by(own, recipient.address().text(), scan));
    }

    /** The treatment, if no scan could change how it ends. */
    Optional<Treatment> withoutScan(Recipient recipient, boolean scannerCanForce) {
        Treatment unscanned = treat(recipient, Scan.NONE);
        if (recipient.policy().isEmpty()) {
            return Optional.of(unscanned);
        }
        boolean settled = !showsScore(unscanned)
                && alwaysEndsLike(unscanned, recipient, EXTREMES)
                && (!scannerCanForce || alwaysEndsLike(unscanned, recipient, FORCED));
        return settled ? Optional.of(unscanned) : Optional.empty();
    }

    private boolean alwaysEndsLike(Treatment treatment, Recipient recipient, List<Scan> scans) {
        return scans.stream().allMatch(scan -> treat(recipient, scan).endsLike(treatment));
    }

    private static boolean showsScore(Treatment treatment) {
        return treatment.outcome().verdict() == Verdict.SPAM
                && treatment
                        .preferences()
                        .getOrDefault(Preference.REWRITE_HEADER.spelling(), "")
                        .contains("_SCORE_");
    }

    private Treatment by(Policy policy, String address, Scan scan) {
        Outcome outcome = Outcome.of(view.decide(facts.mail(address, scan), now), scan, policy.spamAction());
        boolean loops = forwardedBefore && outcome.action().type() == Action.Type.FORWARD;
        return new Treatment(outcome, policy, policy.preferences(), null).with(loops ? outcome.toFolder() : outcome);
    }

    /** What a list's quarantine holds, or the list alone refuses, no member gets. The rest is each member's to decide. */
    private static boolean isListsOwn(Outcome outcome, Policy member) {
        if (outcome.action().type() == Action.Type.QUARANTINE) {
            return true;
        }
        String scope = outcome.reason().scope();
        return switch (outcome.reason().rule()) {
            case BLOCK_ENTRY, EXCLUSIVE -> scope != null && !member.includes(scope);
            default -> false;
        };
    }

    private static List<Scan> extremes() {
        List<Scan> scans = new ArrayList<>();
        for (Checks.Result spf : Checks.Result.values()) {
            for (Checks.Result dmarc : Checks.Result.values()) {
                for (int score : new int[] {1_000_000, -1_000_000}) {
                    scans.add(
                            new Scan(Scan.Status.SCORED, BigDecimal.valueOf(score), List.of(), new Checks(spf, dmarc)));
                }
            }
        }
        return List.copyOf(scans);
    }
}
