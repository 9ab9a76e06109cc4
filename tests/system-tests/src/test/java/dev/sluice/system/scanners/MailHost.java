package dev.sluice.system.scanners;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.launcher.gateway.Gateway;
import dev.sluice.launcher.gateway.GatewayLimits;
import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.process.Probes;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Eventually;
import dev.sluice.testkit.FreePorts;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** All of Sluice, with Dovecot, both scanners, and a Postfix and an edge node for each scanner. One Postfix was set up by the command, and one from the shipped snippets. It ends with the JVM. */
final class MailHost {
    static final String SENDER = "news@shop.example";
    static final String BODY = "\n\nThe catalogue for spring is ready.\n.A line that starts with a dot.\n";
    private static final Map<String, String> DELIMITERS = Map.of("SLUICE_RECIPIENT_DELIMITERS", "+-");
    private static MailHost shared;

    final Deployment deployment = Deployment.isolated("mail-host");
    final Dovecot dovecot = new Dovecot();
    final Spamd spamd = new Spamd(deployment.edge().url(), false);
    final Rspamd rspamd = new Rspamd(deployment.edge().url());
    final Postfix.Ports spamdPorts = new Postfix.Ports();
    final Postfix.Ports rspamdPorts = new Postfix.Ports();
    final Postfix withSpamd =
            Postfix.before(dovecot).listening().install(spamdPorts).start();
    final Postfix withRspamd = Postfix.before(dovecot)
            .snippets(Deployment.ROOT.resolve("deploy/scanners/postfix"), rspamdPorts)
            .start();
    final Running edge = deployment
            .with(Component.EDGE, filter(spamdPorts, Map.of("SLUICE_EDGE_SCANNER_URL", spamd.url())))
            .process(Component.EDGE);
    final Caller admin = deployment.admin();
    private Postfix.Ports listsOnly;
    private String gateway;

    private MailHost() throws IOException {
        Component.services().forEach(service -> deployment.with(service, DELIMITERS));
        // No test's node is to take over the errands of another test's.
        deployment.with(
                Component.TRACE,
                Map.of(
                        "SLUICE_PUBLIC_URL",
                        "https://sluice.example",
                        "SLUICE_QUARANTINE_QUOTA",
                        "40M",
                        "SLUICE_QUARANTINE_NODE_TIMEOUT",
                        "3h"));
        deployment.start(Component.values());
        deployment
                .replica(Component.EDGE, filter(rspamdPorts, Map.of("SLUICE_EDGE_SCANNER_URL", rspamd.url())))
                .start();
    }

    static synchronized MailHost shared() {
        try {
            shared = shared == null ? new MailHost() : shared;
            return shared;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The ports of a node with no scanner, for one Postfix at a time. It takes mail from 127.0.0.1 alone. */
    synchronized Postfix.Ports listsOnly() {
        if (listsOnly == null) {
            listsOnly = new Postfix.Ports();
            node(filter(listsOnly, Map.of("SLUICE_EDGE_FILTER_NETWORKS", "127.0.0.1")));
        }
        return listsOnly;
    }

    /** Starts one more edge node. It runs on, since changes would wait half a minute for a node that has stopped. */
    Running node(Map<String, String> variables) {
        String id = Tenant.unique();
        Map<String, String> named = new HashMap<>(variables);
        named.put("SLUICE_EDGE_NODE_ID", id);
        Running node = deployment.replica(Component.EDGE, named).start();
        // A change is live only for the nodes that have been heard.
        Eventually.eventually(
                () -> assertThat(admin.api("GET", "/nodes").text()).contains(id));
        return node;
    }

    /** One more node, with a filter and the quarantine. */
    Running holdingNode(Postfix.Ports ports, Map<String, String> more) {
        Map<String, String> variables = filter(ports, more);
        variables.put(
                "SLUICE_EDGE_QUARANTINE_URL",
                deployment.process(Component.TRACE).url());
        return node(variables);
    }

    /** Replaces a scope's rules, such as its {@code quarantine-rules}. */
    void rules(String route, String scope, Map<String, ?> rules) {
        admin.awaitLive(admin.api("PUT", "/" + route + "/" + scope, rules).expect(200));
    }

    /** Waits until the quarantine has so many of a mailbox's messages, and gives the newest. */
    JsonNode kept(String mailbox, int count) {
        return Eventually.patiently()
                .until(
                        () -> admin.api("GET", "/quarantine?scope=mailbox:" + mailbox)
                                .expect(200)
                                .json()
                                .path("items"),
                        items -> items.size() == count)
                .path(0);
    }

    /** Waits for the newest record of a mailbox. */
    JsonNode logged(String mailbox) {
        return Eventually.patiently()
                .until(
                        () -> admin.api("GET", "/messages?scope=mailbox:" + mailbox)
                                .expect(200)
                                .json()
                                .at("/messages/0"),
                        JsonNode::isObject);
    }

    JsonNode release(JsonNode item) {
        return admin.api("POST", "/quarantine/" + item.path("id").asText() + "/release?wait=60")
                .expect(200)
                .json();
    }

    /** The URL of a gateway in front of the services. */
    synchronized String gateway() {
        if (gateway == null) {
            int port = FreePorts.one();
            Gateway started = new Gateway(
                    port,
                    Component.services().stream()
                            .collect(Collectors.toMap(
                                    Component::module,
                                    service -> deployment.process(service).port())),
                    GatewayLimits.from(Map.of()));
            Runtime.getRuntime().addShutdownHook(new Thread(started::close));
            gateway = Probes.url(port);
        }
        return gateway;
    }

    /** How many scans a node has asked for. */
    static double scans(Running node) {
        return node.metric("sluice_edge_filter_scans_total");
    }

    /** A tenant whose ann, bob and these other users have a mailbox in Dovecot. */
    Tenant tenant(String... others) throws IOException {
        Tenant tenant = Tenant.create(admin);
        dovecot.addUsers(Stream.concat(Stream.of(others), Stream.of("ann", "bob"))
                .map(tenant::at)
                .toList());
        admin.awaitLive(tenant.add("blacklist", "@spam.example"));
        return tenant;
    }

    void settings(Tenant tenant, String route, String name, Map<String, String> fields) {
        Map<String, String> form = new HashMap<>(Map.of("filterLevel", "on"));
        form.putAll(fields);
        admin.awaitLive(admin.rackspace(
                        "PUT", name.isEmpty() ? tenant.spam("settings") : tenant.spam(route, name, "settings"), form)
                .expect(200));
    }

    void tolerance(long userId, int min, int max, String location, String text) {
        String body = Caller.xml(
                "spam_tolerance",
                Map.of(
                        "possible_spam_min_score",
                        min,
                        "possible_spam_max_score",
                        max,
                        "possible_spam_text_location",
                        location,
                        "possible_spam_text",
                        text));
        admin.awaitLive(admin.mailprotector("PUT", "/users/" + userId + "/spam_tolerance.xml", body)
                .expect(200));
    }

    void allow(String recipient, String mask) {
        admin.awaitLive(admin.torne("setAddressWhitelist", Map.of("email", recipient, "emailmask", mask))
                .expect(200));
    }

    void allowVerified(String recipient, String pattern) {
        admin.awaitLive(admin.api(
                        "POST",
                        "/lists/mailbox:" + recipient + "/entries",
                        Map.of("kind", "allow", "pattern", pattern, "verified", true))
                .expect(201));
    }

    void prefer(String recipient, String preference, String value) {
        admin.awaitLive(admin.torne(
                        "updateSpamAssassinOption",
                        Map.of("email", recipient, "preference", preference, "value", value))
                .expect(200));
    }

    /** A plain message that scores about 0, or about 10 with the header {@code X-Test-Spammy}. */
    static String message(String sender, String... headers) {
        return (Stream.of(headers).map(header -> header + "\n").collect(Collectors.joining())
                        + """
            From: The Shop <%s>
            To: Customers <customers@shop.example>
            Subject: Our new catalogue
            Date: %s
            Message-ID: <%s@shop.example>
            MIME-Version: 1.0
            Content-Type: text/plain; charset=us-ascii

            The catalogue for spring is ready.
            .A line that starts with a dot.
            """.formatted(
                                        sender,
                                        DateTimeFormatter.RFC_1123_DATE_TIME.format(ZonedDateTime.now(ZoneOffset.UTC)),
                                        UUID.randomUUID()))
                .replace("\n", "\r\n");
    }

    static String spammy(String... headers) {
        return "X-Test-Spammy: yes\r\n" + message(SENDER, headers);
    }

    static void send(Postfix postfix, String message, String... recipients) throws IOException {
        assertThat(Smtp.send(postfix.port, SENDER, List.of(recipients), message))
                .startsWith("250");
    }

    static Map<String, String> filter(Postfix.Ports ports, Map<String, String> more) {
        Map<String, String> variables = new HashMap<>(ports.variables());
        variables.putAll(DELIMITERS);
        variables.putAll(more);
        return variables;
    }
}
