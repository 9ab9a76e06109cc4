package dev.sluice.edge.filter;

import dev.sluice.edge.decide.Decider;
import dev.sluice.edge.follow.NotReady;
import dev.sluice.edge.follow.ServedView;
import dev.sluice.edge.message.Bytes;
import dev.sluice.edge.message.Header;
import dev.sluice.edge.net.HostPort;
import dev.sluice.edge.scanner.Arrival;
import dev.sluice.edge.scanner.Scan;
import dev.sluice.edge.scanner.Scanner;
import dev.sluice.edge.settings.BadSetting;
import dev.sluice.edge.settings.EdgeSettings;
import dev.sluice.edge.settings.FilterSettings;
import dev.sluice.edge.settings.ScannerSettings;
import dev.sluice.edge.smtp.Envelope;
import dev.sluice.edge.smtp.SmtpClient;
import dev.sluice.engine.Action;
import dev.sluice.engine.Decision;
import dev.sluice.engine.PolicyReport;
import dev.sluice.events.Typed;
import dev.sluice.events.address.Address;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jboss.logging.Logger;

/** Takes one message for one recipient from scan to next hop. */
@Singleton
final class ContentFilter {
    private static final Logger LOG = Logger.getLogger(ContentFilter.class);
    private static final int LONGEST_LOGGED = 300;

    private final ServedView served;
    private final Decider decider;
    private final FilterSettings settings;
    private final Optional<Scanner> scanner;
    private final long maxScanned;
    private final SmtpClient nextHop;
    private final String forwardSender;
    private final Counter deferred;

    ContentFilter(ServedView served, Decider decider, EdgeSettings edge, MeterRegistry metrics) {
        this.served = served;
        this.decider = decider;
        this.settings = edge.filter();
        ScannerSettings scanning = edge.scanner();
        this.scanner = scanning.url()
                .map(url -> BadSetting.check(
                        "SLUICE_EDGE_SCANNER_URL", () -> Scanner.at(url, scanning.scale(), scanning.timeout())));
        this.maxScanned = scanning.maxSize().asLongValue();
        this.nextHop = new SmtpClient(
                BadSetting.check("SLUICE_EDGE_FILTER_NEXT_HOP", () -> HostPort.parse(settings.nextHop())));
        this.forwardSender = settings.forwardSender()
                .map(sender -> BadSetting.check(
                        "SLUICE_EDGE_FILTER_FORWARD_SENDER",
                        () -> Address.parse(sender).toString()))
                .orElse("");
        this.deferred = Counter.builder("sluice.edge.filter.deferred")
                .description("Messages that the filter told Postfix to try again later")
                .register(metrics);
    }

    /** Returns the SMTP reply: 250 once the next hop has the message or it was discarded, else 451. */
    String process(Envelope envelope, Path message) {
        Arrival arrival = envelope.arrival();
        String about = "queue=%s from=<%s> to=<%s> client=%s"
                .formatted(Stream.of(arrival.queueId(), arrival.sender(), arrival.recipient(), arrival.client())
                        .map(text -> Bytes.escaped(text, LONGEST_LOGGED))
                        .toArray());
        try {
            String done = filter(envelope, arrival, message);
            LOG.infof("%s verdict=%s", about, done);
            return "250 2.0.0 " + oneLine(done);
        } catch (IOException | NotReady e) {
            LOG.warnf("%s deferred: %s", about, oneLine(String.valueOf(e.getMessage())));
            deferred.increment();
            return "451 4.3.0 " + oneLine(String.valueOf(e.getMessage()));
        } catch (RuntimeException e) {
            LOG.errorf(e, "%s deferred", about);
            deferred.increment();
            return "451 4.3.0 The filter failed; its log has the cause";
        }
    }

    private String filter(Envelope envelope, Arrival arrival, Path message) throws IOException {
        Optional<PolicyReport> policy = served.view().report(arrival.recipient());
        String mailbox = policy.map(PolicyReport::recipient).orElse(arrival.recipient());
        Map<String, String> preferences = policy.map(PolicyReport::spamassassin).orElse(Map.of());
        Header header = Header.read(message);
        boolean scanned = scanner.isPresent() && policy.isPresent() && Files.size(message) <= maxScanned;
        Scan scan = scanned ? scanner.get().scan(message, arrival, mailbox) : Scan.of(null);
        Decision decision = decider.decide(arrival.mail(header, scan, settings.authservId()), Decider.Via.FILTER);
        Outcome outcome = policy.map(found -> Outcome.of(decision, scan, found.spamAction()))
                .orElseGet(() -> Outcome.of(decision, scan));
        if (outcome.action().type() == Action.Type.FORWARD
                && header.values("x-loop").contains(Rewrite.LOOP_MARK)) {
            outcome = outcome.toFolder();
        }
        Function<Outcome, Rewrite> rewrite =
                decided -> new Rewrite(message, header, decided, mailbox, preferences, settings.observe());
        if (settings.observe()) {
            return send(envelope, outcome, rewrite) + " mode=observe";
        }
        return carryOut(envelope, outcome, rewrite);
    }

    private String carryOut(Envelope envelope, Outcome outcome, Function<Outcome, Rewrite> rewrite) throws IOException {
        Action action = outcome.action();
        if (action.type() == Action.Type.DISCARD) {
            return String.join(" ", outcome.summary());
        }
        if (action.to() == null) {
            return send(envelope, outcome, rewrite);
        }
        // Spam has forged senders: a bounce from where it is sent on would hit someone who never wrote.
        Envelope redirected = envelope.redirected(forwardSender, action.to().toString());
        try {
            return send(redirected, outcome, rewrite);
        } catch (SmtpClient.RecipientRefused e) {
            return send(envelope, outcome.toFolder(), rewrite) + " refused=\"" + oneLine(String.valueOf(e.getMessage()))
                    + "\"";
        }
    }

    private String send(Envelope envelope, Outcome outcome, Function<Outcome, Rewrite> rewrite) throws IOException {
        String reply = nextHop.send(envelope, rewrite.apply(outcome)::writeTo);
        return String.join(" ", outcome.summary()) + " next=\"" + oneLine(reply) + "\"";
    }

    private static String oneLine(String text) {
        return Typed.shortened(text).replaceAll("[^ -~]", "?");
    }
}
