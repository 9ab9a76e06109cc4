package dev.sluice.edge.filter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.sluice.edge.log.Decided;
import dev.sluice.edge.log.MessageLog;
import dev.sluice.edge.quarantine.HeldMail;
import dev.sluice.edge.scanner.Scan;
import dev.sluice.edge.settings.EdgeSettings;
import dev.sluice.engine.DeliveryPlan;
import dev.sluice.engine.Policy;
import dev.sluice.events.message.MessageFacts;
import dev.sluice.events.message.Via;
import dev.sluice.mail.quarantine.Handover;
import dev.sluice.mail.smtp.Envelope;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;

/** Puts the copies that are to be held, and those that are discarded but kept, on the node's disk. */
@Singleton
final class Holding {
    private final Optional<HeldMail> quarantine;
    private final MessageLog log;
    private final boolean observe;

    Holding(EdgeSettings edge, Instance<HeldMail> held, MessageLog log) {
        this.quarantine = edge.quarantine().isSetUp() ? Optional.of(held.get()) : Optional.empty();
        this.log = log;
        this.observe = edge.filter().observe();
    }

    boolean isSetUp() {
        return quarantine.isPresent();
    }

    /** Such a copy is always scanned, so that it can be judged again. */
    boolean keeps(DeliveryPlan plan) {
        return isSetUp() && !observe && !plan.isObserved() && plan.keptDays() > 0;
    }

    /** Finishes each copy that is held. One that cannot be gets another plan. */
    void keepAll(Job job, MessagePlans plans, List<Copy> copies, Function<Scan, MessageFacts> factsOf)
            throws IOException {
        List<Copy> kept = new ArrayList<>();
        for (Copy copy : copies) {
            if (copy.isOpen() && keeps(copy.plan())) {
                long account = requireNonNull(
                        requireNonNull(copy.plan().loggedFor()).place().accountId());
                quarantine
                        .orElseThrow()
                        .obstacleTo(job.message().size(), account)
                        .ifPresentOrElse(obstacle -> giveUp(copy, plans, obstacle), () -> kept.add(copy));
            }
        }
        if (kept.isEmpty()) {
            return;
        }
        String digest = job.message().digest();
        Handover handover = new Handover(
                log.newId(),
                job.message().size(),
                log.isEnabled(),
                plans.attachments(),
                kept.stream()
                        .map(copy -> handed(job, plans, copy, factsOf.apply(copy.scan()), digest))
                        .toList());
        if (!quarantine.orElseThrow().keep(handover, out -> Rewrite.withoutOwnFields(job.message(), out))) {
            kept.forEach(copy -> giveUp(copy, plans, HeldMail.Obstacle.DISK));
            return;
        }
        for (int i = 0; i < kept.size(); i++) {
            kept.get(i).finishKept(handover.copies().get(i).record().id());
        }
    }

    private void giveUp(Copy copy, MessagePlans plans, HeldMail.Obstacle obstacle) {
        quarantine.orElseThrow().missed(obstacle);
        copy.decideWithoutRoom(plans);
    }

    private Handover.Copy handed(Job job, MessagePlans plans, Copy copy, MessageFacts facts, String digest) {
        DeliveryPlan plan = copy.plan();
        Policy owner = requireNonNull(plan.loggedFor());
        Envelope arrived = job.envelope();
        UUID id = log.newId();
        String queueId = job.facts().arrival().queueId();
        // A digest's link must not go out to an alias's target on another host.
        boolean told = plan.decision().hold() && (!plan.relayed() || owner.isInDirectory());
        return new Handover.Copy(
                log.recordOf(new Decided(Via.FILTER, copy.sentTo, copy.deliveredTo, facts, plan, false, id)),
                queueId.isEmpty()
                        ? id
                        : UUID.nameUUIDFromBytes(String.join("\n", queueId, copy.sentTo, copy.deliveredTo, digest)
                                .getBytes(UTF_8)),
                !plan.decision().hold(),
                plan.keptDays(),
                plans.releaseLevel(copy),
                new Envelope(arrived.sender(), List.of(copy.address.withoutNotice()), Map.of(), arrived.expanded()),
                owner.quarantineRules().digest(),
                told ? owner.digestAddress().orElse(null) : null);
    }
}
