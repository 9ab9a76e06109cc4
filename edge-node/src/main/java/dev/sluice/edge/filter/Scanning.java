package dev.sluice.edge.filter;

import static java.util.Objects.requireNonNull;

import dev.sluice.edge.health.SelfChecks;
import dev.sluice.edge.scanner.BoundedScanner;
import dev.sluice.edge.scanner.Scan;
import dev.sluice.edge.scanner.ScanRequest;
import dev.sluice.edge.scanner.Scanner;
import dev.sluice.edge.scanner.TryLater;
import dev.sluice.edge.settings.BadSetting;
import dev.sluice.edge.settings.EdgeSettings;
import dev.sluice.edge.settings.ScannerSettings;
import dev.sluice.engine.DeliveryPlan;
import dev.sluice.engine.Policy;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** Has a message scanned for spam, as seldom as the recipients' preferences allow. */
@Singleton
final class Scanning {
    /** Later scans are left for the next try, so that all replies come before the mail server stops waiting. */
    private static final Duration LAST_START = Duration.ofMinutes(5);

    private final Optional<BoundedScanner> configured;
    private final ScannerSettings settings;
    private final long maxSize;
    private final boolean perMailbox;
    private final MeterRegistry metrics;

    Scanning(EdgeSettings edge, MeterRegistry metrics, SelfChecks checks) {
        this.settings = edge.scanner();
        this.maxSize = settings.maxSize().asLongValue();
        this.perMailbox = settings.perMailbox();
        this.metrics = metrics;
        if (settings.maxParallel() < 1) {
            throw new BadSetting("SLUICE_EDGE_SCANNER_MAX_PARALLEL must be 1 or more");
        }
        configured = settings.url()
                .map(url -> BadSetting.check("SLUICE_EDGE_SCANNER_URL", () -> Scanner.at(url, settings.scale())))
                .map(scanner -> new BoundedScanner(scanner, settings.maxParallel(), settings.timeout()));
        configured.ifPresent(scanner -> Gauge.builder("sluice.edge.filter.scans.running", scanner::running)
                .description("Scans that the scanner is working on")
                .register(metrics));
        // A scanner whose workers are all busy answers only when one is free.
        configured.ifPresent(bounded -> checks.add(
                "scanner",
                () -> bounded.scanner().ping(settings.timeout()),
                "Mail waits in the queue. Start the scanner, or correct SLUICE_EDGE_SCANNER_URL."));
        // From the start, so that an alert can see the first failure as a rise.
        List.of("scored", "failed").forEach(this::counter);
    }

    /** A copy whose scan fails is deferred, and the others go on. */
    void scanAll(Job job, MessagePlans plans, List<Copy> copies, Predicate<DeliveryPlan> kept) {
        if (configured.isEmpty() || job.message().size() > maxSize) {
            return;
        }
        Scanner scanner = configured.get().scanner();
        List<Copy> toScan = copies.stream()
                .filter(copy -> kept.test(copy.plan()) || plans.needsScan(copy, copy.plan(), scanner.canForce()))
                .toList();
        groups(toScan, this::sharedBy).forEach(group -> scanTogether(job, plans, group));
    }

    /** Recipients for whom this is equal can share a scan. */
    private Object sharedBy(Policy policy) {
        return perMailbox
                ? policy.recipient()
                : configured.orElseThrow().scanner().changesScan(policy.preferences());
    }

    Optional<String> url() {
        return settings.url();
    }

    /** Fails unless the scanner, if there is one, scans a small message. */
    void control() throws IOException {
        if (configured.isPresent()) {
            configured.get().control();
        }
    }

    private void scanTogether(Job job, MessagePlans plans, List<Copy> group) {
        if (job.isOlderThan(LAST_START)) {
            group.forEach(
                    copy -> copy.defer("the scans for other recipients took the time; it is scanned at the next try"));
            return;
        }
        Collection<List<Copy>> byMailbox = groups(group, Policy::recipient);
        try {
            Scan scan = scan(job, group);
            if (byMailbox.size() == 1 || (scan.forced() == null && scan.status() != Scan.Status.EXEMPT)) {
                group.forEach(copy -> copy.decide(plans, scan));
                return;
            }
        } catch (IOException e) {
            if (byMailbox.size() == 1 || !(e instanceof TryLater)) {
                group.forEach(copy -> copy.defer(String.valueOf(e.getMessage())));
                return;
            }
        }
        // The scanner's own rule for one recipient may have caused that, and must not decide for the others.
        byMailbox.forEach(alone -> scanTogether(job, plans, alone));
    }

    private Scan scan(Job job, List<Copy> group) throws IOException {
        Object shared = sharedBy(policyOf(group.get(0)));
        Scan known = job.findings().scans.get(shared);
        if (known != null) {
            return known;
        }
        List<String> recipients = group.stream()
                .map(copy -> copy.plan().relayed() ? copy.sentTo : copy.deliveredTo)
                .distinct()
                .toList();
        String result = "failed";
        try {
            Scan scan = configured
                    .orElseThrow()
                    .scan(new ScanRequest(
                            job.message(),
                            job.facts().arrival(),
                            recipients,
                            policyOf(group.get(0)).recipient()));
            result = scan.status().name().toLowerCase(Locale.ROOT);
            if (scan.status() == Scan.Status.SCORED && job.envelope().equals(Refusals.BEFORE_THE_QUEUE)) {
                job.findings().scans.put(shared, scan);
            }
            return scan;
        } finally {
            counter(result).increment();
        }
    }

    private Counter counter(String result) {
        return metrics.counter("sluice.edge.filter.scans", "result", result);
    }

    private static Collection<List<Copy>> groups(List<Copy> copies, Function<Policy, Object> key) {
        Map<Object, List<Copy>> groups = new LinkedHashMap<>();
        copies.forEach(copy -> groups.computeIfAbsent(key.apply(policyOf(copy)), unused -> new ArrayList<>())
                .add(copy));
        return groups.values();
    }

    private static Policy policyOf(Copy copy) {
        return requireNonNull(copy.plan().recipient());
    }
}
