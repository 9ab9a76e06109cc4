package dev.sluice.system.deployment;

import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.topic.Json;
import dev.sluice.launcher.process.Probes;
import dev.sluice.system.SteadyWrites;
import dev.sluice.system.scanners.Smtp;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Edge;
import dev.sluice.testkit.Tenant;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalTime;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;

/** The Helm chart on a real cluster. The script {@code cluster-test} runs it, and says what it needs. */
class ClusterRun {
    private static final Path FOLDER = Path.of("target/cluster").toAbsolutePath();
    private static final String HOST = required("HOST_ADDRESS");
    private static final String GATEWAY = required("GATEWAY_URL");
    private static final boolean NATIVE_EDGE = Boolean.parseBoolean(System.getenv("NATIVE_EDGE"));

    private final ClusterServers servers = new ClusterServers();
    private Release release;
    private Tenant tenant;

    @Test
    void theChartServesAndLosesNothingThroughAnUpgradeAndDeletedPods() throws Exception {
        FileUtils.deleteDirectory(FOLDER.toFile());
        Files.createDirectories(FOLDER);
        try (servers;
                Release opened = new Release(FOLDER)) {
            release = opened;
            servers.start(FOLDER, HOST);
            install();
            theVendorApisWorkThroughTheGateway();
            mailPassesThroughAnEdgePod();

            SteadyWrites writes = new SteadyWrites(tenant);
            try (writes) {
                writes.awaitMore();
                upgradeToTlsAndSaslKeepsTheSecrets();
                report(
                        "upgraded, with %d of %d writes acknowledged",
                        writes.acknowledged().size(), writes.attempts());
                writes.awaitMore();
                heldMailOutlivesDeletedPods();
                writes.awaitMore();
            }
            for (String pod : List.of("edge-node-0", "edge-node-1")) {
                Edge edge = edge(pod);
                eventually(() -> assertThat(SteadyWrites.missingOn(edge, writes.acknowledged()))
                        .isEmpty());
            }
            report(
                    "both nodes have all %d acknowledged writes, of %d",
                    writes.acknowledged().size(), writes.attempts());

            anIngressTakesTheRoutesPlace();
            assertThat(release.helm("test sluice --logs")).contains("Succeeded", "edge-node-1");
            String key = release.secret("sluice-keys", "master-key");
            release.helm("uninstall sluice");
            assertThat(release.secret("sluice-keys", "master-key")).isEqualTo(key);
        }
    }

    private void install() throws IOException {
        report("installing");
        release.apply("""
                image: {registry: "%1$s", pullPolicy: Always}
                postgres: {host: %2$s, port: %3$d, user: %4$s, password: %5$s}
                kafka: {bootstrapServers: "%2$s:%6$d"}
                httpRoute: {enabled: true}
                gateway: {enabled: true, className: %7$s}
                services:
                  javaOptions: &quick -XX:+UseSerialGC -XX:MetaspaceSize=128m -XX:TieredStopAtLevel=1
                  resources: {requests: {cpu: 10m}}
                edge:
                  native: %8$b
                  javaOptions: *quick
                  filter: {enabled: true, networks: [127.0.0.1], nextHop: "%2$s:%9$d"}
                  milter: {enabled: true}
                  quarantine: {enabled: true}
                """.formatted(
                        required("REGISTRY"),
                        HOST,
                        servers.postgresPort,
                        ClusterServers.USER,
                        Json.write(servers.password),
                        servers.plainKafkaPort,
                        required("GATEWAY_CLASS"),
                        NATIVE_EDGE,
                        servers.mailServer.port()));

        assertThat(release.helm("test sluice --logs")).contains("Succeeded", "edge-node-0");
        assertThat(release.kubectl("logs edge-node-0")).contains(NATIVE_EDGE ? " native (powered by" : " on JVM");
        report("installed");
    }

    private void theVendorApisWorkThroughTheGateway() throws IOException {
        Caller admin = new Caller(path -> GATEWAY, release.secret("sluice-keys", "admin-key"));
        eventually(() -> admin.api("GET", "/keys/self").expect(200));
        // A stored key, which works only for as long as the master key stays.
        tenant = Tenant.create(admin.newKey("provider", "admin"));
        tenant.setTolerance("/users/" + tenant.annId(), 10, 10);
        // These two have %2F and %25 in their paths.
        tenant.add("ipblacklist", "192.0.2.0/24");
        admin.awaitLive(tenant.add("blacklist", "@%.shop.example"));
        admin.awaitLive(
                admin.torne("setAddressWhitelist", Map.of("email", tenant.ann(), "emailmask", "friend@x.example"))
                        .expect(200));

        Edge edge = edge("edge-node-0");
        eventually(() -> assertThat(List.of("a@x.example", "a@mail.shop.example", "friend@x.example"))
                .map(sender -> edge.decide(Map.of("recipient", tenant.ann(), "sender", sender, "score", 1))
                        .at("/reason/source")
                        .asText())
                .containsExactly("tolerance", "domain-spam", "spamassassin"));
        admin.raw("GET", "/console/icon.svg", null, Map.of()).expect(200);
        admin.raw("GET", "/q/metrics", null, Map.of()).expect(404);
    }

    private void mailPassesThroughAnEdgePod() throws IOException {
        send("friend@x.example", "Lunch");
        assertThat(servers.mailServer.received.remove().message()).contains("X-Sluice-Result: clean", "Subject: Lunch");
        eventually(() -> assertThat(tenant.admin()
                        .api("GET", "/messages?scope=domain:" + tenant.domain())
                        .text())
                .contains("Lunch"));

        try (Socket milter = new Socket(InetAddress.getLoopbackAddress(), release.forward("edge-node-0", 10028))) {
            milter.setSoTimeout(60_000);
            milter.getOutputStream()
                    .write(ByteBuffer.allocate(17)
                            .putInt(13)
                            .put((byte) 'O')
                            .putInt(6)
                            .putInt(0x1ff)
                            .putInt(0x1fffff)
                            .array());
            assertThat(new DataInputStream(milter.getInputStream()).readNBytes(5))
                    .as("the milter negotiates")
                    .endsWith('O');
        }
    }

    private void upgradeToTlsAndSaslKeepsTheSecrets() throws IOException {
        String generated = "get secret sluice-keys sluice-edge sluice-quarantine -o jsonpath={.items[*].data}";
        String secrets = release.kubectl(generated);
        List<String> pods = serverPods();
        release.kubectl("create secret generic servers-ca --from-file=ca.crt");
        Files.writeString(FOLDER.resolve("password"), servers.password);
        release.kubectl(
                "create secret generic own-login --from-file=password --from-literal=username=" + ClusterServers.USER);
        release.apply("""
                postgres: {caSecret: servers-ca, existingSecret: own-login, user: "", password: ""}
                kafka:
                  bootstrapServers: "%s:%d"
                  tls: {enabled: true, caSecret: servers-ca}
                  sasl: {mechanism: SCRAM-SHA-512, user: %s, password: %s}
                networkPolicy: {enabled: true, gatewayNamespace: %s}
                """.formatted(
                        HOST,
                        servers.securedKafkaPort,
                        ClusterServers.USER,
                        Json.write(servers.password),
                        System.getenv().getOrDefault("GATEWAY_NAMESPACE", "envoy-gateway-system")));
        eventually(() -> assertThat(serverPods()).hasSameSizeAs(pods).doesNotContainAnyElementsOf(pods));
        assertThat(release.kubectl(generated)).isEqualTo(secrets);
    }

    private void heldMailOutlivesDeletedPods() throws IOException {
        Caller admin = tenant.admin();
        admin.awaitLive(admin.api("PUT", "/quarantine-rules/domain:" + tenant.domain(), Map.of("spam", true))
                .expect(200));
        admin.awaitLive(tenant.add("blacklist", "win@prizes.example"));
        String replicas = release.kubectl("get deployment trace-service -o jsonpath={.spec.replicas}");
        release.kubectl("scale deployment trace-service --replicas=0");
        eventually(() -> assertThat(release.kubectl("get pods -o name")).doesNotContain("trace-service"));
        send("win@prizes.example", "You have won");
        assertThat(servers.mailServer.received).isEmpty();

        release.kubectl("delete pods -l app.kubernetes.io/component --grace-period=1");
        release.kubectl("scale deployment trace-service --replicas=" + replicas);
        release.kubectl("rollout status deployment,statefulset --timeout=15m");
        report("every pod was deleted, and is back");

        String search = "/quarantine?scope=domain:" + tenant.domain();
        eventually(() -> assertThat(admin.api("GET", search).expect(200).json().path("items"))
                .hasSize(1));
        JsonNode item = admin.api("GET", search).json().at("/items/0");
        admin.api("POST", "/quarantine/" + item.path("id").asText() + "/release?wait=20")
                .expect(200);
        eventually(() -> assertThat(servers.mailServer.received).hasSize(1));
        assertThat(servers.mailServer.received.remove().message()).contains("X-Sluice-Released", "You have won");
    }

    private void anIngressTakesTheRoutesPlace() throws IOException {
        if (System.getenv("INGRESS_CLASS") == null) {
            report("no INGRESS_CLASS, so the Ingress was not tried");
            return;
        }
        release.apply("""
                httpRoute: {enabled: false}
                gateway: {enabled: false}
                ingress: {enabled: true, className: %s}
                """.formatted(System.getenv("INGRESS_CLASS")));
        assertThat(release.kubectl("get httproute,ingress -o name"))
                .contains("ingress")
                .doesNotContain("httproute");
        theVendorApisWorkThroughTheGateway();
        report("the Ingress serves");
    }

    private void send(String sender, String subject) throws IOException {
        String message = "From: %s\r\nSubject: %s\r\n\r\nHello\r\n".formatted(sender, subject);
        assertThat(Smtp.send(release.forward("edge-node-0", 10025), sender, List.of(tenant.ann()), message))
                .startsWith("250");
    }

    private Edge edge(String pod) throws IOException {
        return new Edge(Probes.url(release.forward(pod, 8080)), release.secret("sluice-edge", "token"));
    }

    private List<String> serverPods() {
        return List.of(release.kubectl("get pods -l app.kubernetes.io/name -o jsonpath={.items[*].metadata.uid}")
                .split(" "));
    }

    private static void report(String format, Object... values) {
        System.out.println(LocalTime.now().withNano(0) + " " + format.formatted(values));
    }

    private static String required(String variable) {
        return Objects.requireNonNull(System.getenv(variable), "set " + variable);
    }
}
