package dev.sluice.edge.filter;

import dev.sluice.edge.decide.Decider;
import dev.sluice.edge.follow.NotReady;
import dev.sluice.edge.follow.ServedView;
import dev.sluice.edge.health.SelfChecks;
import dev.sluice.edge.log.MessageLog;
import dev.sluice.edge.scanner.MailFacts;
import dev.sluice.edge.scanner.Scan;
import dev.sluice.edge.settings.EdgeSettings;
import dev.sluice.edge.settings.FilterSettings;
import dev.sluice.engine.Routing;
import dev.sluice.engine.View;
import dev.sluice.events.address.RecipientDelimiters;
import dev.sluice.events.message.MessageFacts;
import dev.sluice.events.topic.Json;
import dev.sluice.mail.message.Header;
import dev.sluice.mail.message.RawMessage;
import dev.sluice.mail.smtp.Arrival;
import dev.sluice.mail.smtp.Envelope;
import dev.sluice.mail.smtp.FilterStatus;
import dev.sluice.mail.smtp.MailHandler;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Takes one message from its scan to the next hop, with a result for each recipient. */
@Singleton
final class ContentFilter implements MailHandler {
    private static final Logger LOG = Logger.getLogger(ContentFilter.class);
    static final Duration PROBE_LIMIT = Duration.ofSeconds(10);

    private final ServedView served;
    private final Scanning scanning;
    private final Delivery delivery;
    private final ResultLog log;
    private final MessageLog messages;
    private final RecipientDelimiters delimiters;
    private final boolean observe;
    private final Optional<String> authservId;
    private final Routing routing;
    private final Examiner examiner;
    private final Holding holding;
    private final MilterFindings milter;
    private final UnknownDomains unknownDomains;

    ContentFilter(
            ServedView served,
            Scanning scanning,
            Delivery delivery,
            ResultLog log,
            MessageLog messages,
            RecipientDelimiters delimiters,
            Decider decider,
            EdgeSettings edge,
            Examiner examiner,
            Holding holding,
            MilterFindings milter,
            UnknownDomains unknownDomains) {
        this.examiner = examiner;
        this.holding = holding;
        this.milter = milter;
        this.unknownDomains = unknownDomains;
        this.served = served;
        this.scanning = scanning;
        this.delivery = delivery;
        this.log = log;
        this.messages = messages;
        this.delimiters = delimiters;
        FilterSettings settings = edge.filter();
        this.observe = settings.observe();
        this.authservId = settings.authservId();
        this.routing = new Routing(
                decider.routing().relaySpam(),
                decider.routing().localDomains(),
                true,
                holding.isSetUp() ? Routing.Holding.POSSIBLE : Routing.Holding.NOT_SET_UP,
                settings.unknownDomains() == FilterSettings.UnknownDomains.PROVIDER);
    }

    @Override
    public List<String> handle(Envelope envelope, RawMessage message) {
        Arrival arrival = envelope.arrival();
        return results(envelope, arrival, message).stream()
                .map(result -> log.reply(arrival, result))
                .toList();
    }

    @Override
    public String status() {
        return Json.write(new FilterStatus(
                failureOf(served::view) == null,
                observe,
                delimiters.characters(),
                delivery.nextHop().address().toString(),
                failureOf(() -> delivery.nextHop().probe(PROBE_LIMIT)),
                scanning.url().orElse(null),
                failureOf(scanning::control)));
    }

    private List<FilterResult> results(Envelope envelope, Arrival arrival, RawMessage message) {
        long started = System.nanoTime();
        List<Copy> copies = envelope.recipients().stream()
                .map(address -> new Copy(address, envelope.expanded()))
                .toList();
        try {
            View view = served.view();
            Header header = Header.read(message);
            filter(
                    view,
                    new Job(
                            envelope,
                            message,
                            header,
                            MailFacts.of(arrival, header, authservId),
                            milter.take(arrival, header, message),
                            started),
                    copies);
        } catch (IOException | NotReady e) {
            deferOpen(copies, String.valueOf(e.getMessage()));
        } catch (RuntimeException e) {
            LOG.error("The filter failed", e);
            deferOpen(copies, "The filter failed; its log has the cause");
        }
        return copies.stream().map(Copy::result).toList();
    }

    private void filter(View view, Job job, List<Copy> copies) throws IOException {
        boolean forwardedBefore = job.header().values("x-loop").contains(Rewrite.LOOP_MARK);
        MessagePlans plans = new MessagePlans(
                view, job.facts(), forwardedBefore ? routing.withoutForwarding() : routing, Instant.now());
        Function<Scan, MessageFacts> factsOf = LogRecords.factsOf(job, messages);
        try {
            examiner.examine(job, plans, copies, holding::keeps);
            unknownDomains.note(copies);
            holding.keepAll(job, plans, copies, factsOf);
            delivery.deliverAll(job, copies);
        } finally {
            messages.record(() -> LogRecords.of(copies, factsOf));
        }
    }

    /** A copy that was delivered keeps its 250, or it would be delivered again. */
    private static void deferOpen(List<Copy> copies, String cause) {
        copies.stream().filter(Copy::isOpen).forEach(copy -> copy.defer(cause));
    }

    private static @Nullable String failureOf(SelfChecks.Probe probe) {
        try {
            probe.run();
            return null;
        } catch (IOException | NotReady e) {
            return String.valueOf(e.getMessage());
        }
    }
}
