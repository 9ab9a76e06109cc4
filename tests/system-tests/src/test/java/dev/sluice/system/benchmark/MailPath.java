package dev.sluice.system.benchmark;

import static dev.sluice.system.benchmark.MailRig.WORKERS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.AttachmentRules;
import dev.sluice.events.settings.AttachmentRulesBlock;
import dev.sluice.launcher.process.Component;
import dev.sluice.system.benchmark.MailRig.Rates;
import dev.sluice.system.benchmark.MailRig.Way;
import dev.sluice.system.benchmark.peers.Amavis;
import dev.sluice.system.benchmark.report.Report;
import dev.sluice.system.scanners.Clamd;
import dev.sluice.system.scanners.Postfix;
import dev.sluice.system.scanners.Program;
import dev.sluice.system.scanners.Rspamd;
import dev.sluice.system.scanners.Spamd;
import dev.sluice.testkit.FreePorts;
import dev.sluice.testkit.Running;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Messages a second through real Postfix and a filter. */
final class MailPath {
    private static final String HOSTED = "hosted.example";
    private static final String SCANNER = "SLUICE_EDGE_SCANNER_URL";
    private static final String CLAMD = "SLUICE_EDGE_CLAMD_URL";
    private final MailRig rig;

    private MailPath(MailRig rig) {
        this.rig = rig;
        rig.publish(1, HOSTED);
    }

    static void measure(Report report) throws Exception {
        try (MailRig rig = new MailRig()) {
            new MailPath(rig).compare(report);
        }
    }

    static void measureProtection(Report report) throws Exception {
        try (MailRig rig = new MailRig()) {
            new MailPath(rig).protection(report);
        }
    }

    /** With no scanner, where the log's share is largest, and with its records being stored on the same cores. */
    static void measureLog(Report report) throws Exception {
        try (MailRig rig = new MailRig()) {
            MailPath path = new MailPath(rig);
            Running trace = rig.deployment.process(Component.TRACE).start();
            Way with = path.way("with the log", rig.filtered(Map.of()), "rule=no_score", 6000);
            Way without = path.way(
                    "without it", rig.filtered(Map.of("SLUICE_EDGE_LOG_ENABLED", "false")), "rule=no_score", 6000);
            MailRig.warmUp(List.of(with, without));
            MailRig.rounds(List.of(with, without), 1)
                    .goal(report, "The filter's messages a second with the log, against without", with, without, 0.95);
            assertThat(trace.metric("sluice_trace_stored_total")).isGreaterThan(with.warmUp());
        }
    }

    private void compare(Report report) throws Exception {
        String edge = rig.deployment.start(Component.EDGE).edge().url();
        Way plain = way("no filter", rig.postfix().listening().start(), "Subject:", 200);
        Way listsOnly = way("the filter, no scanner", rig.filtered(Map.of()), "rule=no_score", 6000);
        Way spamd = way(
                "the filter with spamd",
                rig.filtered(Map.of(
                        SCANNER, rig.keep(new Spamd(edge, false, WORKERS)).url())),
                "rule=score",
                40);
        Way rspamd = way(
                "the filter with Rspamd",
                rig.filtered(Map.of(SCANNER, rig.keep(new Rspamd(edge)).url())),
                "rule=score",
                2000);
        Way amavis = way(
                "Amavis with SpamAssassin",
                rig.keep(new Amavis(WORKERS, "")).filter(rig.postfix()).start(),
                "X-Spam-Score:",
                40);
        List<Way> ways = List.of(plain, listsOnly, spamd, rspamd, amavis);
        MailRig.warmUp(ways);
        Rates one = MailRig.rounds(ways, 1);
        Rates twenty = MailRig.rounds(ways, 20);
        for (Way way : ways) {
            report.row(
                    "Messages a second through Postfix | 1 recipient | 20 recipients",
                    way.name(),
                    one.of(way),
                    twenty.of(way));
        }
        for (Rates rates : List.of(one, twenty)) {
            String at = rates == one ? ", 1 recipient" : ", 20 recipients";
            rates.goal(report, "The filter with spamd, against Amavis" + at, spamd, amavis, 1);
            rates.goal(report, "The filter with no scanner, against no filter" + at, listsOnly, plain, 0.4);
        }
        report.row(
                "Times as many | 1 recipient | 20 recipients",
                "the filter with Rspamd, against Amavis",
                Report.median(one.ratios(rspamd, amavis)),
                Report.median(twenty.ratios(rspamd, amavis)));
    }

    private void protection(Report report) throws Exception {
        rig.publish(
                2,
                "rules.example",
                new AttachmentRulesBlock(Scope.domain(2), new AttachmentRules(List.of("exe", "js"))));
        String edge = rig.deployment.start(Component.EDGE).edge().url();
        Spamd spamd = rig.keep(new Spamd(edge, false, WORKERS));
        Clamd clamd = rig.keep(new Clamd());
        Postfix.Ports ports = new Postfix.Ports();
        Postfix.Ports milterPorts = new Postfix.Ports();
        String milterPort = String.valueOf(FreePorts.one());
        Map<String, String> scanners =
                Map.of(SCANNER, rig.keep(new Rspamd(edge)).url(), CLAMD, clamd.url());
        rig.node(ports, scanners);
        Running milterNode = rig.node(
                milterPorts,
                Map.of(SCANNER, scanners.get(SCANNER), CLAMD, clamd.url(), "SLUICE_EDGE_MILTER_PORT", milterPort));
        Postfix scanning = rig.postfix().listening().install(ports).start();
        Path large = Files.writeString(rig.deployment.folder().resolve("large"), withAttachment(750_000));

        Way withSpamd = way("spamd", rig.filtered(Map.of(SCANNER, spamd.url())), "rule=score", 60);
        Way spamc = new Way("spamc", 40, (messages, recipients) -> spamc(spamd, messages));
        Way filter = way("Rspamd and clamd", scanning, "rule=score", 3000);
        Way milter = way(
                "the milter",
                rig.postfix()
                        .listening()
                        .install(milterPorts, "--milter", "127.0.0.1:" + milterPort)
                        .start(),
                "rule=score",
                3000);
        Way amavis = way(
                "Amavis",
                rig.keep(new Amavis(WORKERS, Amavis.checking(clamd.socket())))
                        .filter(rig.postfix())
                        .start(),
                "X-Virus-Scanned:",
                40);
        Way rulesOff = new Way("no rules", 100, rig.through(scanning, HOSTED, large, "rule=score"));
        Way rulesOn = new Way("attachment rules", 100, rig.through(scanning, "rules.example", large, "rule=score"));
        List<Way> ways = List.of(withSpamd, spamc, filter, milter, amavis, rulesOff, rulesOn);
        MailRig.warmUp(ways);
        Rates rates = MailRig.rounds(ways, 1);
        rates.goal(report, "The filter with spamd, against spamc", withSpamd, spamc, 0.95);
        rates.goal(
                report,
                "The filter with Rspamd and clamd, against Amavis with SpamAssassin and clamd",
                filter,
                amavis,
                8);
        rates.goal(report, "With the milter, against the filter alone", milter, filter, 0.85);
        report.atMost(
                "Scans for a message, with the milter",
                milterNode.metric("sluice_edge_filter_scans_total")
                        / milterNode.metric("sluice_edge_milter_messages_total"),
                1,
                "",
                "");
        rates.goal(report, "With attachment rules, against none, for 1 MB", rulesOn, rulesOff, 0.8);
    }

    private Way way(String name, Postfix postfix, String mark, int warmUp) {
        return new Way(name, warmUp, rig.through(postfix, HOSTED, rig.message, mark));
    }

    /** With {@code -x}, a failed scan is a failed run. */
    private void spamc(Spamd spamd, int messages) throws IOException {
        Program.succeed(
                "sh",
                "-c",
                "seq %d | xargs -P %d -I{} sh -c 'spamc -x -d 127.0.0.1 -p %s -u user@%s < \"$0\" > /dev/null' \"$0\""
                        .formatted(messages, 2 * WORKERS, spamd.url().replaceFirst(".*:", ""), HOSTED),
                rig.message.toString());
    }

    /** Bytes that do not compress, in base64. */
    static String withAttachment(int bytes) {
        byte[] content = new byte[bytes];
        new Random(1).nextBytes(content);
        return MailRig.MESSAGE.replaceFirst("Content-Type: .*", "Content-Type: multipart/mixed; boundary=b\n\n--b")
                + "--b\nContent-Type: application/pdf; name=catalogue.pdf\nContent-Transfer-Encoding: base64\n\n"
                + Base64.getMimeEncoder(76, new byte[] {'\n'}).encodeToString(content) + "\n--b--\n";
    }
}
