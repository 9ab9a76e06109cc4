package dev.sluice.edge.filter;

import dev.sluice.edge.scanner.MailFacts;
import dev.sluice.edge.scanner.Scan;
import dev.sluice.engine.Decision;
import dev.sluice.engine.DeliveryPlan;
import dev.sluice.engine.ForcedAction;
import dev.sluice.engine.Mail;
import dev.sluice.engine.ParsedMail;
import dev.sluice.engine.Policy;
import dev.sluice.engine.Routing;
import dev.sluice.engine.Verdict;
import dev.sluice.engine.View;
import dev.sluice.events.scope.Level;
import dev.sluice.events.settings.Preference;
import dev.sluice.mail.message.Checks;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Asks the engine about the copies of one message, which it parses once. */
final class MessagePlans {
    /** A verdict only worsens as the score grows, so two scores beyond every threshold stand for all. */
    private static final List<Scan> EXTREMES = extremes();

    private static final List<Scan> FORCED = Stream.of(ForcedAction.values())
            .map(action -> Scan.forced(action, List.of(), Checks.UNKNOWN))
            .toList();

    private final View view;
    private final MailFacts facts;
    private final Routing routing;
    private final Instant now;
    private ParsedMail message;
    private final IdentityHashMap<Scan, ParsedMail> byScan = new IdentityHashMap<>();

    MessagePlans(View view, MailFacts facts, Routing routing, Instant now) {
        this.view = view;
        this.facts = facts;
        this.routing = routing;
        this.now = now;
        this.message = ParsedMail.of(facts.mail("", Scan.NONE));
    }

    DeliveryPlan plan(Copy copy, Scan scan) {
        return view.plan(mailOf(copy, scan), routing, now);
    }

    DeliveryPlan planWithoutRoom(Copy copy) {
        return view.plan(mailOf(copy, copy.scan()), routing.with(Routing.Holding.FULL), now);
    }

    Level releaseLevel(Copy copy) {
        return view.releaseLevel(mailOf(copy, copy.scan()), copy.plan(), now);
    }

    Optional<DeliveryPlan> refusal(Copy copy) {
        return view.refusal(mailOf(copy, copy.scan()), now);
    }

    /** Plans from here on take these into account. */
    void found(@Nullable String virus, List<String> attachments) {
        message = message.containing(virus, attachments);
        byScan.clear();
    }

    boolean knowsAttachments() {
        return message.mail().attachments() != null;
    }

    List<String> attachments() {
        return Objects.requireNonNullElse(message.mail().attachments(), List.of());
    }

    /** Whether the copy's recipient, or a mailing list on its way, forbids any attachment. */
    boolean hasAttachmentRules(Copy copy) {
        return view.forbidsAttachments(copy.sentTo, copy.deliveredTo)
                || Objects.requireNonNull(copy.plan().policy()).forbidsAttachments();
    }

    private ParsedMail mailOf(Copy copy, Scan scan) {
        return byScan.computeIfAbsent(scan, this::scanned).to(copy.sentTo, copy.deliveredTo);
    }

    /** Whether any scan could make the copy end otherwise than it does with none. */
    boolean needsScan(Copy copy, DeliveryPlan unscanned, boolean scannerCanForce) {
        return unscanned.policy() != null
                && (showsScore(unscanned.effective())
                        || Stream.concat(EXTREMES.stream(), scannerCanForce ? FORCED.stream() : Stream.empty())
                                .anyMatch(scan -> !endAlike(plan(copy, scan), unscanned)));
    }

    private ParsedMail scanned(Scan scan) {
        Mail mail = facts.mail("", scan);
        return message.scanned(mail.score(), mail.spf(), mail.dmarc(), mail.forced());
    }

    private static boolean endAlike(DeliveryPlan one, DeliveryPlan other) {
        return endAlike(one.decision(), other.decision())
                && endAlike(one.effective().decision(), other.effective().decision());
    }

    private static boolean endAlike(Decision one, Decision other) {
        return one.verdict() == other.verdict()
                && one.hold() == other.hold()
                && one.action().equals(other.action());
    }

    private static boolean showsScore(DeliveryPlan plan) {
        Policy policy = plan.policy();
        return policy != null
                && plan.decision().verdict() == Verdict.SPAM
                && policy.preferences()
                        .getOrDefault(Preference.REWRITE_HEADER.spelling(), "")
                        .contains("_SCORE_");
    }

    private static List<Scan> extremes() {
        List<Scan> scans = new ArrayList<>();
        for (Checks.Result spf : Checks.Result.values()) {
            for (Checks.Result dmarc : Checks.Result.values()) {
                for (int score : new int[] {1_000_000, -1_000_000}) {
                    scans.add(Scan.scored(BigDecimal.valueOf(score), List.of(), new Checks(spf, dmarc)));
                }
            }
        }
        return List.copyOf(scans);
    }
}
