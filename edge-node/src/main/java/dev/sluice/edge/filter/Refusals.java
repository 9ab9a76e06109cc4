package dev.sluice.edge.filter;

import dev.sluice.edge.decide.Decider;
import dev.sluice.edge.decide.Postmaster;
import dev.sluice.edge.follow.NotReady;
import dev.sluice.edge.follow.ServedView;
import dev.sluice.edge.log.Decided;
import dev.sluice.edge.log.MessageLog;
import dev.sluice.edge.scanner.MailFacts;
import dev.sluice.edge.scanner.Scan;
import dev.sluice.edge.settings.EdgeSettings;
import dev.sluice.edge.settings.FilterSettings;
import dev.sluice.engine.DeliveryPlan;
import dev.sluice.engine.Reason;
import dev.sluice.engine.Routing;
import dev.sluice.engine.Rule;
import dev.sluice.events.address.RecipientDelimiters;
import dev.sluice.events.message.MessageFacts;
import dev.sluice.events.message.Via;
import dev.sluice.mail.message.Bytes;
import dev.sluice.mail.message.Header;
import dev.sluice.mail.message.RawMessage;
import dev.sluice.mail.milter.MilterHandler;
import dev.sluice.mail.smtp.Arrival;
import dev.sluice.mail.smtp.Envelope;
import dev.sluice.mail.smtp.EnvelopeAddress;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jboss.logging.Logger;

/** The milter's decision: a message is refused only if every recipient's copy may be. In any doubt it is accepted. */
@Singleton
final class Refusals implements MilterHandler {
    /** Stands for the envelope of a message that the milter has. Nothing is delivered with it. */
    static final Envelope BEFORE_THE_QUEUE =
            new Envelope(new EnvelopeAddress("", List.of()), List.of(), Map.of(), false);

    private static final Logger LOG = Logger.getLogger(Refusals.class);
    /** Postfix waits 30 seconds, and then accepts. A later refusal would be recorded and not happen. */
    private static final Duration LATEST = Duration.ofSeconds(25);

    private final ServedView served;
    private final Examiner examiner;
    private final Viruses viruses;
    private final MilterFindings findings;
    private final MessageLog log;
    private final Decider decider;
    private final RecipientDelimiters delimiters;
    private final FilterSettings settings;
    private final MeterRegistry metrics;

    Refusals(
            ServedView served,
            Examiner examiner,
            Viruses viruses,
            MilterFindings findings,
            MessageLog log,
            Decider decider,
            RecipientDelimiters delimiters,
            EdgeSettings edge,
            MeterRegistry metrics) {
        this.served = served;
        this.examiner = examiner;
        this.viruses = viruses;
        this.findings = findings;
        this.log = log;
        this.decider = decider;
        this.delimiters = delimiters;
        this.settings = edge.filter();
        this.metrics = metrics;
    }

    @Override
    public boolean mayRefuse(String recipient) {
        try {
            return !settings.observe()
                    && !Postmaster.is(recipient, delimiters)
                    && served.view()
                            .policy(recipient)
                            .filter(policy -> !policy.isObserved() && (viruses.areChecked() || policy.refusesSpam()))
                            .isPresent();
        } catch (NotReady e) {
            return false;
        }
    }

    @Override
    public Optional<String> refusal(Arrival arrival, List<String> recipients, RawMessage message) {
        String result = "failed";
        try {
            long started = System.nanoTime();
            Header header = Header.read(message);
            Optional<String> reply = decide(
                    new Job(
                            BEFORE_THE_QUEUE,
                            message,
                            header,
                            MailFacts.of(arrival, header, settings.authservId()),
                            new Findings(),
                            started),
                    recipients);
            result = reply.isPresent() ? "refused" : "accepted";
            return reply;
        } catch (IOException | RuntimeException e) {
            LOG.warnf(
                    e instanceof IOException ? null : e,
                    "The milter accepts %s unchecked, for the filter to handle: %s",
                    Bytes.escaped(arrival.queueId(), 64),
                    e.getMessage());
            return Optional.empty();
        } finally {
            metrics.counter("sluice.edge.milter.messages", "result", result).increment();
        }
    }

    private Optional<String> decide(Job job, List<String> recipients) throws IOException {
        MessagePlans plans = new MessagePlans(served.view(), job.facts(), Routing.DEFAULT, Instant.now());
        List<Copy> copies = recipients.stream()
                .distinct()
                .map(recipient -> new Copy(EnvelopeAddress.silent(recipient), false))
                .toList();
        examiner.examine(job, plans, copies, plan -> false);
        List<DeliveryPlan> refused = copies.stream()
                .filter(Copy::isOpen)
                .flatMap(copy -> plans.refusal(copy).stream())
                .toList();
        if (refused.size() < copies.size() || job.isOlderThan(LATEST)) {
            findings.leave(job);
            return Optional.empty();
        }
        Function<Scan, MessageFacts> factsOf = LogRecords.factsOf(job, log);
        log.record(() -> IntStream.range(0, copies.size())
                .mapToObj(i -> new Decided(
                        Via.MILTER,
                        copies.get(i).sentTo,
                        copies.get(i).sentTo,
                        factsOf.apply(copies.get(i).scan()),
                        refused.get(i),
                        false,
                        null))
                .toList());
        refused.forEach(plan -> decider.count(Via.MILTER, plan.decision()));
        Reason reason = refused.get(0).decision().reason();
        return Optional.of(
                reason.rule() == Rule.VIRUS
                        ? "550 5.7.1 The message has a virus: " + Bytes.escaped(String.valueOf(reason.pattern()), 100)
                        : "550 5.7.1 The recipient's spam filter refuses this message");
    }
}
