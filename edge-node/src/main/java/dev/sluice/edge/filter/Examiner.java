package dev.sluice.edge.filter;

import dev.sluice.edge.scanner.Scan;
import dev.sluice.edge.scanner.VirusCheck;
import dev.sluice.engine.DeliveryPlan;
import dev.sluice.mail.mime.AttachmentNames;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.Predicate;

/** Gives each copy its plan, after as much looking into the message as its recipients' policies need. */
@Singleton
final class Examiner {
    private final Scanning scanning;
    private final Viruses viruses;

    Examiner(Scanning scanning, Viruses viruses) {
        this.scanning = scanning;
        this.viruses = viruses;
    }

    /**
     * A copy whose scan fails is deferred, and the others go on.
     *
     * @param kept whether the quarantine would keep a copy. It is then examined in full, so that it can be judged again
     */
    void examine(Job job, MessagePlans plans, List<Copy> copies, Predicate<DeliveryPlan> kept) throws IOException {
        copies.forEach(copy -> copy.decide(plans, Scan.NONE));
        List<Copy> hosted =
                copies.stream().filter(copy -> copy.plan().policy() != null).toList();
        if (hosted.isEmpty()) {
            return;
        }
        Future<VirusCheck> virusCheck = viruses.start(job);
        try {
            if (hosted.stream().anyMatch(plans::hasAttachmentRules)) {
                readAttachments(job, plans, hosted);
            }
            scanning.scanAll(job, plans, hosted, kept);

            if (hosted.stream().anyMatch(copy -> kept.test(copy.plan()))) {
                readAttachments(job, plans, hosted);
            }
            apply(viruses.finish(virusCheck), plans, hosted);
        } finally {
            virusCheck.cancel(true);
        }
    }

    private static void readAttachments(Job job, MessagePlans plans, List<Copy> copies) throws IOException {
        if (!plans.knowsAttachments()) {
            plans.found(null, AttachmentNames.of(job.message()));
            copies.forEach(copy -> copy.decide(plans, copy.scan()));
        }
    }

    private static void apply(VirusCheck check, MessagePlans plans, List<Copy> copies) {
        if (!check.equals(VirusCheck.CLEAN)) {
            plans.found(check.virus(), plans.attachments());
            IdentityHashMap<Scan, Scan> marked = new IdentityHashMap<>();
            copies.forEach(copy ->
                    copy.decide(plans, marked.computeIfAbsent(copy.scan(), scan -> scan.withSymbols(check.symbols()))));
        }
    }
}
