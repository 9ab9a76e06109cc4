package dev.sluice.edge.filter;

import dev.sluice.edge.log.Decided;
import dev.sluice.edge.log.MessageLog;
import dev.sluice.edge.scanner.Scan;
import dev.sluice.engine.DeliveryPlan;
import dev.sluice.events.message.MessageFacts;
import dev.sluice.events.message.Via;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** Turns one message's results into what the message log keeps. */
final class LogRecords {
    private LogRecords() {}

    /** What is recorded of the message with each of its scans. Copies with one scan share it. */
    static Function<Scan, MessageFacts> factsOf(Job job, MessageLog log) {
        IdentityHashMap<Scan, MessageFacts> byScan = new IdentityHashMap<>();
        return scan -> byScan.computeIfAbsent(
                scan, first -> log.facts(job.labels(), job.facts().mail("", first), first.symbols()));
    }

    /** A deferred copy comes again, and is recorded then. */
    static List<Decided> of(List<Copy> copies, Function<Scan, MessageFacts> factsOf) {

        Set<String> forwarding = new HashSet<>();
        List<Decided> records = new ArrayList<>();
        for (Copy copy : copies) {
            if (copy.isOpen()
                    || !(copy.result() instanceof FilterResult.Done done)
                    || done.plan().policy() == null) {
                continue;
            }
            MessageFacts message = factsOf.apply(done.scan());
            DeliveryPlan plan = done.plan();
            records.add(new Decided(
                    Via.FILTER, done.sentTo(), done.recipient(), message, plan, done.observed(), done.item()));
            // A mailing list's spam is forwarded once, however many members it has.
            DeliveryPlan atTarget = plan.atTarget();
            if (atTarget != null && !done.observed() && forwarding.add(plan.mailbox())) {
                String target = String.valueOf(plan.decision().action().to());
                records.add(new Decided(Via.FILTER, target, target, message, atTarget, false, null));
            }
        }
        return records;
    }
}
