package dev.sluice.mailhost.postfix;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.topic.Json;
import dev.sluice.mail.message.Bytes;
import dev.sluice.mail.net.HostPort;
import dev.sluice.mail.net.TimedConnection;
import dev.sluice.mail.smtp.FilterStatus;
import dev.sluice.mail.smtp.NextHop;
import dev.sluice.mail.smtp.SmtpClient;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds what would stall mail or let it past the filter: in Postfix's files, and by asking the running node. */
final class Checkup {
    private static final Duration LIMIT = Duration.ofSeconds(10);

    /** The node scans a small message before it answers, and may wait for a free slot. */
    private static final Duration STATUS_LIMIT = Duration.ofSeconds(90);

    private static final String RELOAD = "start Postfix, or run postfix reload";

    private final Config config;
    private final Wiring wiring;
    private final List<Finding> findings = new ArrayList<>();

    /** How much a finding matters. Only a fault fails the check. */
    enum Level {
        OK,
        NOTE,
        FAULT
    }

    record Finding(Level level, String text, @Nullable String fix) {}

    Checkup(Config config, Wiring wiring) {
        this.config = config;
        this.wiring = wiring;
    }

    List<Finding> run() {
        Plan plan = new Plan(config, wiring);
        List<String> risks = plan.risks();
        risks.forEach(risk -> fault(risk, "run sluice postfix install, then postfix reload"));
        if (risks.isEmpty()) {
            ok("main.cf and master.cf send the mail of %s through the filter"
                    .formatted(String.join(
                            ", ", wiring.inbound().stream().map(Service::key).toList())));
        }
        plan.notes().forEach(this::note);
        List.of(wiring.back(), wiring.backExpanded()).forEach(this::returnPort);
        node();
        if (wiring.policy() != null) {
            policyPort(wiring.policy());
        }
        if (wiring.milter() != null) {
            milterPort(wiring.milter());
        }
        return findings;
    }

    private void returnPort(HostPort port) {
        if (config.service(port.toString(), "inet").isEmpty()) {
            return;
        }
        try (SmtpClient client = new SmtpClient(port, LIMIT)) {
            client.quit();
            ok("the return port " + port + " answers");
        } catch (IOException e) {
            fault(
                    "the return port %s does not answer, so filtered mail waits: %s".formatted(port, e.getMessage()),
                    RELOAD);
        }
    }

    private void node() {
        FilterStatus status;
        try (SmtpClient client = new SmtpClient(wiring.filter(), STATUS_LIMIT)) {
            status = Json.read(Bytes.asText(client.ask("XSTATUS").substring("250".length())), FilterStatus.class);
        } catch (IOException | InvalidValue e) {
            fault(
                    "no edge node of this release answers at %s: %s".formatted(wiring.filter(), e.getMessage()),
                    "start one with SLUICE_EDGE_FILTER_PORT=%d, and this host in SLUICE_EDGE_FILTER_NETWORKS"
                            .formatted(wiring.filter().port()));
            return;
        }
        if (status.ready()) {
            ok("the edge node at " + wiring.filter() + " is ready");
        } else {
            fault(
                    "the edge node has no view of the policy yet, so mail waits",
                    "see in its log whether it reaches Kafka");
        }
        if (status.observe()) {
            note("the edge node only observes", "restart it without SLUICE_EDGE_FILTER_OBSERVE once you trust it");
        }
        nextHop(status);
        scanner(status);
        delimiters(status.delimiters());
    }

    private void nextHop(FilterStatus status) {
        if (!status.nextHop().endsWith(":" + wiring.back().port())) {
            fault(
                    "the edge node gives mail back to %s, which is not the return port".formatted(status.nextHop()),
                    "restart it with SLUICE_EDGE_FILTER_NEXT_HOP=" + wiring.back());
        } else if (status.nextHopFailure() != null) {
            fault(
                    "the edge node cannot give mail back, so mail waits: " + status.nextHopFailure(),
                    returnFix(status.nextHopFailure()));
        }
    }

    private String returnFix(String failure) {
        if (failure.contains(NextHop.NETWORKS)) {
            return "add that address to %s in main.cf, then run postfix reload".formatted(NextHop.NETWORKS);
        }
        return Wiring.isLoopback(wiring.back().host())
                        && !Wiring.isLoopback(wiring.filter().host())
                ? "if the node is on another host, give an address of this one to install's --return and to the"
                        + " node's SLUICE_EDGE_FILTER_NEXT_HOP; else " + RELOAD
                : RELOAD;
    }

    private void scanner(FilterStatus status) {
        String url = status.scanner();
        if (url == null) {
            note("the edge node has no scanner, so only lists and filter levels decide", "set SLUICE_EDGE_SCANNER_URL");
            return;
        }
        if (status.scannerFailure() == null) {
            ok("the scanner at " + url + " scans");
        } else {
            fault(
                    "the scanner at %s does not scan, so mail waits: %s".formatted(url, status.scannerFailure()),
                    "start it, or correct SLUICE_EDGE_SCANNER_URL; spamd's plugin needs the node's URL and token");
        }
        for (Service service : wiring.inbound()) {
            if (url.startsWith("rspamd")
                    && config.value(service, "smtpd_milters").contains(":11332")) {
                note(
                        "%s also has Rspamd as a milter, which can refuse mail that a recipient allows"
                                .formatted(service.key()),
                        "give that service an smtpd_milters without it; keep it on the submission ports for DKIM");
            }
        }
    }

    private void delimiters(String ofNode) {
        String ofPostfix = config.value(wiring.inbound().get(0), "recipient_delimiter");
        String text = "Postfix's recipient_delimiter is \"%s\" and the edge node's \"%s\"".formatted(ofPostfix, ofNode);
        String fix = "set SLUICE_RECIPIENT_DELIMITERS=%s for the edge node and the services".formatted(ofPostfix);
        if (ofPostfix.chars().anyMatch(c -> ofNode.indexOf(c) < 0)) {
            fault(text + ", so a tagged address misses its mailbox's policy", fix);
        } else if (ofNode.chars().anyMatch(c -> ofPostfix.indexOf(c) < 0)) {
            note(text, fix);
        } else {
            ok("Postfix and the edge node have the same recipient delimiters");
        }
    }

    private void policyPort(HostPort port) {
        try (TimedConnection connection = TimedConnection.to(port, LIMIT)) {
            Bytes.write(connection.out(), "request=smtpd_access_policy\n\n");
            if (!String.valueOf(connection.readLine()).startsWith("action=")) {
                throw new IOException("it does not speak Postfix's policy protocol");
            }
            ok("the policy port " + port + " answers");
        } catch (IOException e) {
            fault(
                    "the policy port %s does not answer, so mail is deferred: %s".formatted(port, e.getMessage()),
                    "start the edge node with SLUICE_EDGE_POLICY_PORT=" + port.port());
        }
    }

    private void milterPort(HostPort port) {
        try {
            TimedConnection.to(port, LIMIT).close();
            ok("the milter port " + port + " is open");
        } catch (IOException e) {
            fault(
                    "the milter port %s does not answer, so nothing is refused after the data: %s"
                            .formatted(port, e.getMessage()),
                    "start the edge node with SLUICE_EDGE_MILTER_PORT=" + port.port());
        }
    }

    private void ok(String text) {
        findings.add(new Finding(Level.OK, text, null));
    }

    private void note(String text, String fix) {
        findings.add(new Finding(Level.NOTE, text, fix));
    }

    private void fault(String text, String fix) {
        findings.add(new Finding(Level.FAULT, text, fix));
    }
}
