package dev.sluice.system.deployment;

import static dev.sluice.testkit.Eventually.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.gateway.Routes;
import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.process.Probes;
import dev.sluice.launcher.servers.Broker;
import dev.sluice.system.Lanes;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Edge;
import dev.sluice.testkit.FreePorts;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Tenant;
import dev.sluice.testkit.Topic;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** Runs each process with the production overlay's own variables, with only addresses, paths and secrets replaced. */
@Tag("deployment")
@ResourceLock(Lanes.MAIL_HOST)
class SecuredIT {
    private static final Overlay OVERLAY = Overlay.render("production");
    private static final Path FOLDER = Path.of("target/secured").toAbsolutePath();
    private static final SecuredServers SERVERS = new SecuredServers(FOLDER);
    private static final Map<Component, Integer> PORTS = new EnumMap<>(Component.class);
    private static final Map<Component, Child> RUNNING = new EnumMap<>(Component.class);
    private static final String OLD_MASTER_KEY = "A".repeat(43) + "=";
    private static final String NEW_MASTER_KEY = "B".repeat(42) + "A=";

    private final Caller admin = new Caller(SecuredIT::ownerOf, Deployment.ADMIN_KEY);

    @BeforeAll
    static void start() throws Exception {
        FileUtils.deleteDirectory(FOLDER.toFile());
        Files.createDirectories(FOLDER);
        Arrays.stream(Component.values()).forEach(component -> PORTS.put(component, FreePorts.one()));
        SERVERS.start(OVERLAY);
        Arrays.stream(Component.values()).forEach(component -> RUNNING.put(component, child(component, Map.of())));
        RUNNING.values().forEach(Child::start);
        RUNNING.values().forEach(Child::awaitReady);
    }

    @AfterAll
    static void stop() {
        RUNNING.values().forEach(Child::stop);
        SERVERS.close();
    }

    @Test
    void aChangeThroughEachApiAndAPurgeGetThrough() throws IOException {
        Tenant tenant = Tenant.create(admin);
        admin.awaitLive(tenant.setTolerance("/users/" + tenant.annId(), 10, 10));
        admin.awaitLive(tenant.add("blacklist", "@bücher.example"));
        admin.awaitLive(admin.torne(
                        "setAddressWhitelist",
                        Map.of("email", tenant.ann(), "emailmask", "friend@xn--bcher-kva.example"))
                .expect(200));
        Edge edge = new Edge(url(Component.EDGE), Deployment.EDGE_TOKEN);
        assertThat(Stream.of("a@x.example", "a@bücher.example", "friend@bücher.example")
                        .map(sender -> edge.decide(Map.of("recipient", tenant.ann(), "sender", sender, "score", 1))
                                .at("/reason/source")
                                .asText()))
                .containsExactly("tolerance", "domain-spam", "spamassassin");
        edge.decide(Map.of("recipient", tenant.ann(), "score", 1, "message", Map.of("subject", tenant.domain())));
        eventually(() -> assertThat(
                        admin.api("POST", "/preview", Map.of("scope", "mailbox:" + tenant.ann(), "filterLevel", "off"))
                                .expect(200)
                                .text())
                .contains("\"changed\":1"));
        admin.mailprotector("DELETE", "/accounts/" + tenant.accountId() + ".xml")
                .expect(200);
        eventually(() -> assertThat(
                        asUser(Component.EDGE, Topics.EFFECTIVE).latest().keySet())
                .noneMatch(key -> key.contains("bcher")));
        eventually(() ->
                assertThat(admin.api("GET", "/messages").expect(200).text()).doesNotContain(tenant.domain()));
        assertThat(Files.readAllLines(RUNNING.get(Component.PROJECTION).log()))
                .anyMatch(line -> line.startsWith("{\"timestamp\""));
    }

    @Test
    void anEdgeNodeReadsOnlyTheViewAndCannotWriteIt() {
        assertThat(asUser(Component.EDGE, Topics.EFFECTIVE).latest()).containsKey("view-complete");
        for (String topic : List.of(Topics.DIRECTORY, Topics.DOMAIN_SPAM, Topics.NODES, Topics.DECISIONS)) {
            // A reader of an empty topic can be done before its first fetch is refused.
            eventually(() -> assertThatThrownBy(
                            () -> asUser(Component.EDGE, topic).records())
                    .isInstanceOf(TopicAuthorizationException.class));
        }
        assertThatThrownBy(() -> asUser(Component.EDGE, Topics.EFFECTIVE).send(0, "key", "value"))
                .hasRootCauseInstanceOf(TopicAuthorizationException.class);
    }

    @Test
    void theProbesAnswerAndEveryMetricThatIsQueriedExists() {
        admin.awaitLive(Tenant.create(admin).add("blacklist", "a@x.example"));
        new Edge(url(Component.EDGE), Deployment.EDGE_TOKEN).decide(Map.of("recipient", "a@x.example"));
        StringBuilder metrics = new StringBuilder();
        for (Component component : Component.values()) {
            assertThat(OVERLAY.container(component).findValues("httpGet"))
                    .hasSize(3)
                    .allSatisfy(probe -> get(component, probe));
            metrics.append(get(component, OVERLAY.one("sluice", "PodMonitor").at("/spec/podMetricsEndpoints/0")));
        }
        assertThat(Pattern.compile("\\b(sluice|http|process)_\\w+")
                        .matcher(String.join(" ", OVERLAY.queries()))
                        .results()
                        .map(found -> found.group())
                        .distinct())
                .hasSizeGreaterThan(10)
                .allSatisfy(name -> assertThat(metrics.toString().lines())
                        .as(name)
                        .anyMatch(line -> line.matches(name + "[{ ].*")));
    }

    @Test
    void theUsersRightsAllowRecovery() {
        child(Component.SPAMASSASSIN, Map.of(), "restored").runToEnd();
        child(Component.PROJECTION, Map.of(), "rebuild").runToEnd();
        Tenant tenant = Tenant.create(admin);
        Reply write = admin.torne("setAddressWhitelist", Map.of("email", tenant.ann(), "emailmask", "a@x.example"));
        assertThat(write.change()).startsWith("spamassassin.2.");
        admin.awaitLive(write);
    }

    @Test
    void aKeySurvivesARotationOfTheMasterKey() {
        Caller key = admin.newKey("provider", "read");
        child(
                        Component.TOLERANCE,
                        Map.of("SLUICE_MASTER_KEY", NEW_MASTER_KEY, "SLUICE_OTHER_MASTER_KEY", OLD_MASTER_KEY),
                        "reencrypt")
                .runToEnd();
        RUNNING.get(Component.TOLERANCE).stop();
        Child rotated = child(Component.TOLERANCE, Map.of("SLUICE_MASTER_KEY", NEW_MASTER_KEY));
        RUNNING.put(Component.TOLERANCE, rotated);
        rotated.start();
        rotated.awaitReady();
        key.api("GET", "/keys/self").expect(200);
    }

    private static String get(Component component, JsonNode endpoint) {
        assertThat(endpoint.path("port").asText()).isEqualTo("http");
        return Http.send("GET", url(component) + endpoint.path("path").asText(), null, Map.of())
                .expect(200)
                .text();
    }

    private static Topic asUser(Component component, String topic) {
        return new Topic(Broker.from(environment(component)), topic);
    }

    private static Child child(Component component, Map<String, String> more, String... arguments) {
        Map<String, String> variables = environment(component);
        variables.putAll(more);
        List<String> command = Stream.concat(Deployment.INSTALLATION.command(component).stream(), Stream.of(arguments))
                .toList();
        return new Child(
                component.module() + String.join("", arguments),
                FOLDER,
                new Child.Program(command, variables, () -> {}, () -> Probes.isReady(PORTS.get(component))));
    }

    private static Map<String, String> environment(Component component) {
        Map<String, String> variables = OVERLAY.environment(component);
        variables.remove("JAVA_TOOL_OPTIONS");
        variables.replaceAll((name, value) -> secret(value)
                .orElse(value)
                .replace("sluice-db-rw:5432", "localhost:" + SERVERS.postgresPort)
                .replace("sluice-kafka-bootstrap:9093", "localhost:" + SERVERS.kafkaPort)
                .replaceAll(
                        "sslrootcert=[^&]+", "sslrootcert=" + URLEncoder.encode(SERVERS.certificate.toString(), UTF_8))
                .replaceAll("/etc/sluice/\\w+/ca.crt", Matcher.quoteReplacement(SERVERS.certificate.toString()))
                .replace("/var/lib/sluice-edge", FOLDER.resolve("edge").toString())
                .replace("0.0.0.0", Probes.LOOPBACK));
        Component.services().forEach(service -> variables.replace(service.urlVariable(), url(service)));
        variables.replace("SLUICE_HTTP_PORT", PORTS.get(component).toString());
        variables.replace("SLUICE_EDGE_POLICY_PORT", String.valueOf(FreePorts.one()));
        // The optional parts, whose metrics the alerts name. No clamd is needed, since no mail is sent.
        variables.put("SLUICE_QUARANTINE_TOKEN", Deployment.QUARANTINE_TOKEN);
        if (component == Component.EDGE) {
            variables.put("SLUICE_EDGE_FILTER_PORT", String.valueOf(FreePorts.one()));
            variables.put("SLUICE_EDGE_QUARANTINE_URL", url(Component.TRACE));
            variables.put("SLUICE_EDGE_CLAMD_URL", "unix://" + FOLDER.resolve("clamd"));
        }
        variables.put("PATH", System.getenv("PATH"));
        return variables;
    }

    /** What an operator, or the deployment page, puts in the secret that {@code SECRET/KEY} names. */
    private static Optional<String> secret(String reference) {
        Map<String, String> secrets = new HashMap<>(Map.of(
                "sluice-keys/admin-key",
                Deployment.ADMIN_KEY,
                "sluice-keys/master-key",
                OLD_MASTER_KEY,
                "sluice-edge/token",
                Deployment.EDGE_TOKEN));
        for (JsonNode user : OVERLAY.all("KafkaUser")) {
            secrets.put(
                    Overlay.name(user) + "/sasl.jaas.config",
                    "org.apache.kafka.common.security.scram.ScramLoginModule required username=\"%s\" password=\"%s\";"
                            .formatted(Overlay.name(user), SecuredServers.PASSWORD));
        }
        for (JsonNode role : OVERLAY.one("sluice-db", "Cluster").at("/spec/managed/roles")) {
            secrets.put(
                    role.at("/passwordSecret/name").asText() + "/username",
                    role.path("name").asText());
            secrets.put(role.at("/passwordSecret/name").asText() + "/password", SecuredServers.PASSWORD);
        }
        return Optional.ofNullable(secrets.get(reference));
    }

    private static String ownerOf(String path) {
        String module = Routes.shipped().backendOf(path).orElseThrow();
        return url(Component.services().stream()
                .filter(service -> service.module().equals(module))
                .findFirst()
                .orElseThrow());
    }

    private static String url(Component component) {
        return Probes.url(PORTS.get(component));
    }
}
