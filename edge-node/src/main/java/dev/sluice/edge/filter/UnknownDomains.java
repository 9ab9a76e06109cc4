package dev.sluice.edge.filter;

import dev.sluice.edge.follow.ServedView;
import dev.sluice.edge.health.SelfChecks;
import dev.sluice.edge.settings.EdgeSettings;
import dev.sluice.edge.settings.FilterSettings;
import dev.sluice.engine.Policy;
import dev.sluice.events.effective.HealthCheck;
import dev.sluice.events.message.MailText;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;

/** Counts mail for domains that the directory lacks, and names them in the node's health until they are added. */
@Singleton
final class UnknownDomains {
    private static final String CHECK = "domains";
    private static final int MOST_NAMED = 20;
    private static final Duration SHOWN_FOR = Duration.ofDays(1);

    private final ServedView served;
    private final SelfChecks checks;
    private final Counter copies;
    private final boolean filtered;
    private final Map<String, Instant> lastSeen = new ConcurrentHashMap<>();

    UnknownDomains(ServedView served, SelfChecks checks, MeterRegistry metrics, EdgeSettings edge) {
        this.served = served;
        this.checks = checks;
        this.filtered = edge.filter().unknownDomains() == FilterSettings.UnknownDomains.PROVIDER;
        this.copies = Counter.builder("sluice.edge.filter.unknown.domain")
                .description("Copies for a domain that is not in the directory")
                .register(metrics);
        checks.add(this::health);
    }

    void note(List<Copy> all) {
        for (Copy copy : all) {
            Policy policy = copy.plan().policy();
            if ((policy == null || policy.isOfUnknownDomain()) && copy.sentTo.contains("@")) {
                copies.increment();
                String domain = MailText.ends(
                        copy.sentTo.substring(copy.sentTo.lastIndexOf('@') + 1).toLowerCase(Locale.ROOT), 100);
                if ((lastSeen.size() < MOST_NAMED || lastSeen.containsKey(domain))
                        && lastSeen.put(domain, Instant.now()) == null) {
                    checks.checkSoon();
                }
            }
        }
    }

    private HealthCheck health() {
        lastSeen.entrySet()
                .removeIf(seen -> seen.getValue().plus(SHOWN_FOR).isBefore(Instant.now())
                        || served.view().policy("postmaster@" + seen.getKey()).isPresent());
        if (lastSeen.isEmpty()) {
            return HealthCheck.ok(CHECK, "All mail was for domains in the directory.");
        }
        String names = "Mail came for domains that are not in the directory: %s. "
                .formatted(String.join(", ", new TreeSet<>(lastSeen.keySet())));
        return filtered
                ? HealthCheck.ok(CHECK, names + "It got the provider's policy.")
                : HealthCheck.degraded(
                        CHECK,
                        names + "It passed unscanned. Add them, or set SLUICE_EDGE_FILTER_UNKNOWN_DOMAINS=provider.");
    }
}
