package dev.sluice.edge.filter;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.edge.health.SelfChecks;
import dev.sluice.edge.settings.BadSetting;
import dev.sluice.edge.settings.EdgeSettings;
import dev.sluice.edge.settings.FilterSettings;
import dev.sluice.engine.Action;
import dev.sluice.engine.DeliveryPlan;
import dev.sluice.events.address.Address;
import dev.sluice.mail.net.HostPort;
import dev.sluice.mail.smtp.Envelope;
import dev.sluice.mail.smtp.EnvelopeAddress;
import dev.sluice.mail.smtp.NextHop;
import dev.sluice.mail.smtp.Receipt;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Carries out the plans. Copies that would be the same bytes from the same sender go back as one message. */
@Singleton
final class Delivery {
    /** With {@link NextHop#TIME_LIMIT}, this stays below the 20 minutes that the shipped transports wait. */
    private static final Duration LAST_START = Duration.ofMinutes(15);

    private final NextHop nextHop;
    private final boolean observe;
    private final String forwardSender;

    /** Spam has forged senders, so on the last two a bounce would hit someone who never wrote. They ask for none. */
    private enum Route {
        AS_ADDRESSED,
        /** To the quarantine of the address that the mail server has expanded already. */
        OWN_QUARANTINE,
        SENT_ON
    }

    /** With {@code to} absent, the copies go to their own recipients. */
    private record Shared(Route route, @Nullable Address to, AddedHeaders headers) {}

    Delivery(EdgeSettings edge, SelfChecks checks) {
        FilterSettings settings = edge.filter();
        nextHop =
                new NextHop(BadSetting.check("SLUICE_EDGE_FILTER_NEXT_HOP", () -> HostPort.parse(settings.nextHop())));
        checks.add(
                "next hop",
                () -> nextHop.probe(ContentFilter.PROBE_LIMIT),
                "Mail waits in the queue. Run sluice postfix check, or correct SLUICE_EDGE_FILTER_NEXT_HOP.");
        observe = settings.observe();
        forwardSender = settings.forwardSender()
                .map(sender -> BadSetting.check(
                        "SLUICE_EDGE_FILTER_FORWARD_SENDER",
                        () -> Address.parse(sender).toString()))
                .orElse("");
    }

    NextHop nextHop() {
        return nextHop;
    }

    /** Gives each open copy its result. */
    void deliverAll(Job job, List<Copy> copies) {
        // A copy stays open only by falling back to another plan, and it has few of those.
        while (copies.stream().anyMatch(Copy::isOpen)) {
            Map<Shared, List<Copy>> groups = new LinkedHashMap<>();
            for (Copy copy : copies.stream().filter(Copy::isOpen).toList()) {
                AddedHeaders headers = AddedHeaders.of(
                        copy.plan(), copy.scan(), observe || copy.plan().isObserved());
                if (!headers.observe() && headers.action().type() == Action.Type.DISCARD) {
                    copy.finish(false, null);
                } else {
                    groups.computeIfAbsent(shared(job, copy.plan(), headers), unused -> new ArrayList<>())
                            .add(copy);
                }
            }
            groups.forEach((shared, group) -> send(job, shared, group));
        }
    }

    private Shared shared(Job job, DeliveryPlan plan, AddedHeaders headers) {
        Action action = plan.decision().action();
        if (headers.observe() || action.to() == null) {
            return new Shared(Route.AS_ADDRESSED, null, headers);
        }
        boolean own = action.type() == Action.Type.QUARANTINE
                && action.to().toString().equals(plan.mailbox());
        return own && job.envelope().expanded()
                ? new Shared(Route.OWN_QUARANTINE, null, headers)
                : new Shared(Route.SENT_ON, requireNonNullElse(headers.action().to(), action.to()), headers);
    }

    private void send(Job job, Shared shared, List<Copy> group) {
        if (job.isOlderThan(LAST_START)) {
            group.forEach(copy -> copy.defer("other recipients took the time; it is delivered at the next try"));
            return;
        }
        List<Receipt> receipts = nextHop.send(
                envelope(job.envelope(), shared, group),
                new Rewrite(job.message(), job.header(), shared.headers())::writeTo);
        for (int i = 0; i < group.size(); i++) {
            Copy copy = group.get(i);
            Receipt receipt = receipts.get(shared.route() == Route.SENT_ON ? 0 : i);
            if (receipt.status() == Receipt.Status.ACCEPTED) {
                copy.finish(shared.headers().observe(), receipt.text());
            } else if (receipt.status() == Receipt.Status.FAILED
                    || shared.route() == Route.AS_ADDRESSED
                    || !copy.fallBack(receipt.text())) {
                copy.defer(receipt.text());
            }
        }
    }

    private Envelope envelope(Envelope arrived, Shared shared, List<Copy> group) {
        List<EnvelopeAddress> recipients =
                group.stream().map(copy -> copy.address).toList();
        return switch (shared.route()) {
            case AS_ADDRESSED -> arrived.to(recipients, arrived.expanded());
            case OWN_QUARANTINE ->
                arrived.to(
                                recipients.stream()
                                        .map(EnvelopeAddress::withoutNotice)
                                        .toList(),
                                true)
                        .from(forwardSender);
            case SENT_ON -> {
                Address to = requireNonNull(shared.to());
                yield arrived.to(List.of(EnvelopeAddress.silent(to.toString())), false)
                        .from(forwardSender);
            }
        };
    }
}
