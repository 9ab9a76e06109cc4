package dev.sluice.system.scanners;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.engine.Merge;
import dev.sluice.events.Source;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.address.LocalPart;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.directory.MailboxType;
import dev.sluice.events.directory.UserType;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.effective.ViewComplete;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.settings.FilterLevel;
import dev.sluice.events.settings.Handling;
import dev.sluice.events.settings.SpamHandling;
import dev.sluice.events.settings.StandardMailboxBlock;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.process.Component;
import dev.sluice.system.Lanes;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Eventually;
import dev.sluice.testkit.FreePorts;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Topic;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The content filter alone, between a client and a next hop that see every byte. */
@ResourceLock(Lanes.MAIL_HOST)
class FilterIT {
    private static final Domain EXAMPLE = new Domain(3, 12, DomainName.parse("example.com"), null);
    private static final String MESSAGE = "From: Shop <news@shop.example>\r\nSubject: Hello\r\n\r\nHello\r\n";

    @AutoClose
    private static final Deployment DEPLOYMENT = Deployment.isolated("filter");

    @AutoClose
    private static final Sink SINK = new Sink();

    private static final int PORT = FreePorts.one();
    private static final Running NODE = node(
            PORT,
            Map.of(
                    "SLUICE_EDGE_FILTER_AUTHSERV_ID",
                    "mx.example.com",
                    "SLUICE_EDGE_FILTER_FORWARD_SENDER",
                    "spam@example.com",
                    "_JAVA_OPTIONS",
                    "-Xmx48m"));

    @BeforeAll
    static void start() {
        Stream<EffectiveRecord> records = Stream.of(
                Merge.domain(EXAMPLE, List.of()),
                exclusive(5, "forwards", SpamHandling.TO_ADDRESS, "junk@else.example"),
                exclusive(6, "misdirects", SpamHandling.TO_ADDRESS, "unknown@else.example"),
                exclusive(7, "deletes", SpamHandling.DELETE, null),
                entry(Kind.BLOCK, "192.0.2.7"),
                entry(Kind.BLOCK, "@spam.example"),
                entry(Kind.ALLOW, "friend@shop.example"),
                new ViewComplete(1, 1));
        DEPLOYMENT
                .topic(Topics.EFFECTIVE)
                .send(records.map(record -> new Topic.Entry(0, record.key(), Json.write(record)))
                        .toList());
        NODE.start();
    }

    @AfterEach
    void nothingElseWasSent() {
        assertThat(SINK.received).isEmpty();
    }

    @Test
    void envelopeAndMessagePassByteForByte() throws IOException {
        String message = ".first: line\r\nSubject: \u00e5\u00ff\r\n\r\n.\r\n..\r\nbare\rreturn\u0000\n.\r\n"
                + "x".repeat(5000) + "\r\n";
        String mail =
                "MAIL FROM:<\"\u00e5 > \\\"" + "y".repeat(1200) + "\"@spam.example> BODY=8BITMIME ENVID=a+2Bb RET=HDRS";
        String rcpt = "RCPT TO:<ann@example.com> NOTIFY=SUCCESS ORCPT=rfc822;Ann@example.com";
        try (Smtp smtp = new Smtp(PORT)) {
            smtp.say("EHLO postfix");
            smtp.say("XFORWARD ADDR=IPv6:2001:db8::1 IDENT=4ABC123 NAME=[UNAVAILABLE]");
            smtp.say(mail + " SIZE=99");
            smtp.say(rcpt);
            assertThat(smtp.say("RCPT TO:<bob@example.com>")).startsWith("452");
            assertThat(smtp.data(message)).startsWith("250");
        }
        Sink.Received received = SINK.received.remove();
        assertThat(received.commands()).containsSubsequence("XFORWARD ADDR=IPv6:2001:db8::1 IDENT=4ABC123", mail, rcpt);
        assertThat(received.message())
                .isEqualTo(
                        "X-Sluice-Action: to_folder\r\nX-Spam-Flag: YES\r\nX-Sluice-Result: spam; action=to_folder; rule=block_entry; score=none;\r\n scope=domain:example.com; source=domain-spam; pattern=@spam.example\r\n"
                                + message);
        assertThat(NODE.log().lines().filter(line -> line.contains("queue=4ABC123")))
                .singleElement()
                .asString()
                .contains("client=2001:db8::1", "verdict=spam", "next=\"250 queued\"");
    }

    @Test
    void recipientsWithOneResultShareADeliveryAndOneFailureTouchesNoOther() throws IOException {
        List<String> recipients = Stream.of("ann", "unknown", "forwards", "bob", "deletes")
                .map(name -> name + "@example.com")
                .toList();
        assertThat(Smtp.deliver(PORT, recipients, MESSAGE))
                .extracting(reply -> reply.substring(0, 3))
                .containsExactly("250", "451", "250", "250", "250");
        Sink.Received shared = SINK.received.remove();
        assertThat(shared.commands()).contains("RCPT TO:<ann@example.com>", "RCPT TO:<bob@example.com>");
        assertThat(shared.message()).doesNotContain("@example.com");
        assertThat(SINK.received.remove().commands()).contains("RCPT TO:<junk@else.example> NOTIFY=NEVER");
    }

    @ParameterizedTest
    @CsvSource({"LHLO postfix, discard", "EHLO postfix, deliver", "LHLO exim ADDR=192.0.2.1, deliver"})
    void orcptCountsOnlyWhereTheMailServerWroteIt(String greeting, String action) throws IOException {
        try (Smtp smtp = new Smtp(PORT)) {
            smtp.say(greeting);
            smtp.say("MAIL FROM:<>");
            smtp.say("RCPT TO:<friend@else.test> ORCPT=rfc822;deletes+2Bx@example.com");
            assertThat(smtp.data(MESSAGE)).contains("action=" + action);
        }
        SINK.received.clear();
    }

    @Test
    void laterTextInEximsGreetingCannotReplaceTheClient() throws IOException {
        try (Smtp smtp = new Smtp(PORT)) {
            smtp.say("LHLO exim ADDR=192.0.2.7 HELO=x ADDR=192.0.2.8");
            smtp.say("MAIL FROM:<>");
            smtp.say("RCPT TO:<ann@example.com>");
            smtp.data(MESSAGE);
        }
        assertThat(SINK.received.remove().message()).contains("pattern=192.0.2.7");
    }

    @Test
    void theClientIsTheOneThatPostfixNamesForThatMessage() throws IOException {
        try (Smtp smtp = new Smtp(PORT)) {
            smtp.say("EHLO postfix");
            smtp.say("XFORWARD ADDR=192.0.2.7");
            for (String action : List.of("to_folder", "deliver")) {
                smtp.say("MAIL FROM:<>");
                smtp.say("RCPT TO:<ann@example.com>");
                smtp.data("Received: from x ([192.0.2.7])\r\nX-Spam-Status: Yes, score=99\r\n" + MESSAGE);
                assertThat(SINK.received.remove().message()).startsWith("X-Sluice-Action: " + action);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"mx.example.com, no_score", "mx.else.example, allow_entry"})
    void onlyTheHostsOwnAuthenticationResultsCount(String id, String rule) throws IOException {
        send(
                PORT,
                "ann",
                "Authentication-Results: " + id + "; dmarc=fail header.from=shop.example\r\n"
                        + MESSAGE.replace("news@", "friend@"));
        assertThat(SINK.received.remove().message()).contains("rule=" + rule);
    }

    @Test
    void forwardedSpamCanNeitherBounceNorLoop() throws IOException {
        send(PORT, "forwards", MESSAGE);
        Sink.Received forwarded = SINK.received.remove();
        assertThat(forwarded.commands())
                .contains("MAIL FROM:<spam@example.com>", "RCPT TO:<junk@else.example> NOTIFY=NEVER");
        send(PORT, "forwards", forwarded.message());
        Sink.Received again = SINK.received.remove();
        assertThat(again.commands()).contains("RCPT TO:<forwards@example.com>");
        assertThat(again.message()).startsWith("X-Sluice-Action: to_folder");
    }

    @Test
    void spamThatCannotBeForwardedGoesToTheFolder() throws IOException {
        assertThat(send(PORT, "misdirects", MESSAGE)).startsWith("250");
        assertThat(SINK.received.remove().message()).startsWith("X-Sluice-Action: to_folder");
    }

    @Test
    void discardedSpamIsAcceptedAndARefusalByTheNextHopIsTemporary() throws IOException {
        assertThat(send(PORT, "deletes", MESSAGE)).startsWith("250");
        assertThat(send(PORT, "full", MESSAGE)).startsWith("451").contains("mailbox full");
        assertThat(send(PORT, "unknown", MESSAGE)).startsWith("451");
    }

    @Test
    void aMessageLargerThanTheHeapPasses() throws IOException {
        String message =
                "X-Long: " + "h".repeat(30 << 20) + "\r\n" + MESSAGE + ("b".repeat(998) + "\r\n").repeat(30_000);
        assertThat(send(PORT, "ann", message)).startsWith("250");
        assertThat(SINK.received.remove().message().endsWith(message)).isTrue();
        Eventually.eventually(() -> assertThat(Path.of(NODE.environment().get("SLUICE_EDGE_DATA"), "spool"))
                .isEmptyDirectory());
    }

    @Test
    void hostileHeadersOnManyConnectionsAtOnceFitInASmallHeap() throws Exception {
        Random random = new Random(1);
        List<String> fields =
                List.of("to:", "cc:", "from:", "subject:", "x-loop:", "from: a%d@b.test,", " a%d@b.test,");
        List<Callable<String>> senders = new ArrayList<>();
        for (int i = 0; i < 21; i++) {
            StringBuilder header = new StringBuilder("From: first@b.test\r\n");
            String field = fields.get(i % fields.size()) + "x".repeat(i < 14 ? 0 : random.nextInt(200_000)) + "\r\n";
            while (header.length() < 2 << 20) {
                header.append(field.replace("%d", String.valueOf(header.length())));
            }
            senders.add(() -> send(PORT, "deletes", header + MESSAGE));
        }
        ExecutorService connections = Executors.newCachedThreadPool();
        try {
            for (Future<String> reply : connections.invokeAll(senders)) {
                assertThat(reply.get()).startsWith("250").contains("action=discard");
            }
        } finally {
            connections.shutdown();
        }
    }

    @Test
    void aHugeSubjectAndFromToAThousandRecipientsCostNoRecord() throws IOException {
        String authors =
                IntStream.range(0, 6000).mapToObj(n -> "a" + n + "@b.test").collect(Collectors.joining(",\r\n "));
        String message =
                "From: " + authors + ", ads@spam.example\r\nSubject: " + "long\r\n ".repeat(13_000) + "end\r\n\r\n";
        List<String> recipients =
                IntStream.range(0, 1000).mapToObj(n -> "n" + n + "@example.com").toList();
        assertThat(Smtp.deliver(PORT, recipients, message))
                .hasSize(1000)
                .allMatch(reply -> reply.contains("rule=block_entry"));
        SINK.received.remove();
        assertThat(NODE.metric("sluice_edge_log_dropped_total")).isZero();
    }

    @Test
    void aMessageThatCannotBeSpooledIsDeferredAndCounted() throws IOException {
        Path spool = Path.of(NODE.environment().get("SLUICE_EDGE_DATA"), "spool");
        Path away = Files.move(spool, spool.resolveSibling("away"));
        double before = NODE.metric("sluice_edge_filter_deferred_total");
        try {
            assertThat(Smtp.deliver(
                            PORT,
                            List.of("ann@example.com", "deletes@example.com"),
                            MESSAGE + "line\r\n".repeat(20_000)))
                    .hasSize(2)
                    .allMatch(reply -> reply.startsWith("451") && reply.contains("cannot spool"));
        } finally {
            Files.move(away, spool);
        }
        assertThat(NODE.metric("sluice_edge_filter_deferred_total") - before).isEqualTo(2);
    }

    @Test
    void observingAddsOneHeaderAndAScannerThatIsDownDefersAllButLargeMail() throws IOException {
        int port = FreePorts.one();
        try (Running node = node(
                        port,
                        Map.of(
                                "SLUICE_EDGE_FILTER_OBSERVE",
                                "true",
                                "SLUICE_EDGE_SCANNER_URL",
                                "spamd://127.0.0.1:" + FreePorts.one(),
                                "SLUICE_RECIPIENT_DELIMITERS",
                                "",
                                "SLUICE_EDGE_SCANNER_MAX_SIZE",
                                "1K"))
                .start()) {
            List<String> replies = Smtp.deliver(port, List.of("ann@example.com", "deletes@example.com"), MESSAGE);
            assertThat(replies.get(0)).startsWith("451").contains("spamd: cannot connect");
            assertThat(replies.get(1)).as("it needs no scan").startsWith("250");
            assertThat(SINK.received.remove().commands()).contains("RCPT TO:<deletes@example.com>");
            try (Smtp smtp = new Smtp(port)) {
                assertThat(smtp.say("XSTATUS"))
                        .contains("\"scannerFailure\":\"spamd: cannot connect", "\"delimiters\":\"\"");
            }
            assertThat(node.metric("sluice_edge_filter_deferred_total")).isEqualTo(1);
            try (Socket policy =
                    new Socket("127.0.0.1", Integer.parseInt(node.environment().get("SLUICE_EDGE_POLICY_PORT")))) {
                policy.getOutputStream()
                        .write("recipient=ann@example.com\nsender=ads@spam.example\n\n".getBytes(US_ASCII));
                assertThat(Smtp.line(policy.getInputStream())).isEqualTo("action=DUNNO\n");
            }
            assertThat(node.metric("sluice_edge_decisions_total{rule=\"block_entry\""))
                    .as("it would have refused")
                    .isOne();

            String large = MESSAGE + "x".repeat(1024) + "\r\n";
            assertThat(send(port, "deletes", "X-Sluice-Action: to_folder\r\n" + large))
                    .startsWith("250");
            assertThat(SINK.received.remove().message())
                    .startsWith("X-Sluice-Result: spam; action=discard; rule=exclusive; score=none;")
                    .endsWith(" mode=observe\r\n" + large);
        }
    }

    @Test
    void aClientOutsideTheListedNetworksIsTurnedAway() throws IOException {
        int port = FreePorts.one();
        try (Running node = node(port, Map.of("SLUICE_EDGE_FILTER_NETWORKS", "192.0.2.0/24"))
                        .start();
                Smtp smtp = new Smtp(port)) {
            assertThat(smtp.greeting).startsWith("421");
            assertThat(node.log()).contains("SLUICE_EDGE_FILTER_NETWORKS");
        }
    }

    private static String send(int port, String name, String message) throws IOException {
        return Smtp.send(port, "bounce@shop.example", List.of(name + "@example.com"), message);
    }

    private static Running node(int port, Map<String, String> more) {
        Map<String, String> variables = new HashMap<>(more);
        variables.putAll(
                Map.of("SLUICE_EDGE_FILTER_PORT", String.valueOf(port), "SLUICE_EDGE_FILTER_NEXT_HOP", SINK.address()));
        return DEPLOYMENT.replica(Component.EDGE, variables);
    }

    private static EffectiveRecord exclusive(long id, String name, SpamHandling handling, @Nullable String to) {
        Mailbox mailbox =
                new Mailbox(id, EXAMPLE.id(), null, LocalPart.parse(name), UserType.USER, MailboxType.STANDARD, null);
        return Merge.mailbox(
                mailbox,
                EXAMPLE.name(),
                List.of(new StandardMailboxBlock(
                        mailbox.scope(),
                        FilterLevel.EXCLUSIVE,
                        new Handling(handling, null, to == null ? null : Address.parse(to)))));
    }

    private static EffectiveRecord entry(Kind kind, String pattern) {
        return new EntryRecord(
                1, Source.DOMAIN_SPAM, EXAMPLE.scope(), kind, Pattern.ofCanonical(pattern), pattern, null, false);
    }
}
