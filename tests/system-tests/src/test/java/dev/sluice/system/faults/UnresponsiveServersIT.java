package dev.sluice.system.faults;

import static dev.sluice.launcher.process.Component.DOMAIN_SPAM;
import static dev.sluice.launcher.process.Component.PROJECTION;
import static dev.sluice.launcher.process.Component.SPAMASSASSIN;
import static dev.sluice.launcher.process.Component.TOLERANCE;
import static dev.sluice.testkit.Eventually.eventually;
import static dev.sluice.testkit.Eventually.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.process.Probes;
import dev.sluice.system.Lanes;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.FreePorts;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Tenant;
import dev.sluice.testkit.UnresponsiveProxy;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.parallel.ResourceLock;

/** Servers and services that stop answering, and never close a connection. No process is restarted. */
@Tag("faults")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@ResourceLock(Lanes.MAIL_HOST)
class UnresponsiveServersIT {
    private final Deployment sluice = Deployment.isolated("silence");
    private final Caller admin = sluice.admin();
    private final Map<Component, UnresponsiveProxy> databases = new EnumMap<>(Component.class);
    private UnresponsiveProxy tolerance;
    private UnresponsiveProxy kafka;
    private Tenant tenant;
    private int score;

    @BeforeAll
    void start() throws IOException {
        kafka = proxyBeforeKafka();
        for (Component service : Component.services()) {
            URI url = sluice.database(service).url();
            databases.put(service, new UnresponsiveProxy(url.getPort()));
            sluice.with(
                    service,
                    Map.of(
                            "SLUICE_DB_URL",
                                    url.toString()
                                            .replace(
                                                    ":" + url.getPort(),
                                                    ":" + databases.get(service).port()),
                            "SLUICE_LIMITS_WAIT_TIME", "3s",
                            "SLUICE_RELAY_TIMEOUT", "4s"));
        }
        tolerance = new UnresponsiveProxy(sluice.process(TOLERANCE).port());
        sluice.with(DOMAIN_SPAM, Map.of(TOLERANCE.urlVariable(), Probes.url(tolerance.port())));
        sluice.start(Component.values());
        tenant = patiently().ignoreExceptions().until(() -> Tenant.create(admin), made -> true);
        writesOfEachApiReachTheEdge();
    }

    @AfterEach
    void recover() {
        kafka.recover();
        tolerance.recover();
        databases.values().forEach(UnresponsiveProxy::recover);
    }

    @AfterAll
    void stop() throws IOException {
        sluice.close();
        tolerance.close();
        kafka.close();
        for (UnresponsiveProxy proxy : databases.values()) {
            proxy.close();
        }
    }

    @Test
    void aSilentDatabaseGivesA503AndEachServiceGoesOnWithNewConnections() {
        // The others first, so that their own databases are what they wait for.
        List.of(DOMAIN_SPAM, SPAMASSASSIN, PROJECTION)
                .forEach(service -> databases.get(service).goSilent());
        Reply whileProjectionIsCutOff = tenant.setTolerance("/users/" + tenant.bobId(), 7, 1000);
        assertUnavailable(admin.rackspace("GET", tenant.spam("blacklist")), "database");
        assertUnavailable(admin.torne("getUserWhiteList", Map.of("email", tenant.ann())), "database");
        assertUnavailable(admin.api("GET", "/policies/" + tenant.ann()), "database");
        databases.get(TOLERANCE).goSilent();
        assertUnavailable(admin.mailprotector("GET", "/users/" + tenant.annId() + ".xml"), "database");
        assertUnavailable(
                admin.mailprotector("PUT", "/users/" + tenant.annId() + ".xml", "first_name=Ann"), "database");
        assertAllLive();

        databases.values().forEach(UnresponsiveProxy::recover);

        eventually(() -> admin.awaitLive(whileProjectionIsCutOff));
        writesOfEachApiReachTheEdge();
    }

    @Test
    void aSilentServiceGivesA503AndItsCallerGoesOnWithNewConnections() {
        tolerance.goSilent();
        assertUnavailable(admin.rackspace("GET", tenant.spam("blacklist")), "tolerance-service");
        assertThat(sluice.process(DOMAIN_SPAM).log())
                .containsPattern("A call to tolerance-service at .* failed: .*(?i:timeout)");

        tolerance.recover();

        writesOfEachApiReachTheEdge();
    }

    @Test
    void writesGoOnWhileKafkaIsSilentAndArriveOverNewConnections() {
        int logged = sluice.process(DOMAIN_SPAM).log().length();
        kafka.goSilent();
        Reply write = tenant.add("blacklist", "silent@shop.example");
        eventually(() ->
                assertThat(sluice.process(DOMAIN_SPAM).log().substring(logged)).contains("The outbox waits"));
        assertAllLive();

        kafka.recover();

        eventually(() -> admin.awaitLive(write));
        writesOfEachApiReachTheEdge();
    }

    /** Clients connect to the address that the broker announces, so the proxy takes that one and the broker moves. */
    private UnresponsiveProxy proxyBeforeKafka() throws IOException {
        Child broker = sluice.servers().process("kafka");
        String announced = sluice.servers().broker().servers();
        int hidden = FreePorts.one();
        String own = "BROKER://" + Probes.LOOPBACK + ":" + FreePorts.one();
        broker.stop();
        Path settings = broker.log().resolve("../../run/kafka.properties").normalize();
        Files.writeString(
                settings,
                Files.readString(settings)
                                .replace(
                                        "\nlisteners=PLAINTEXT://" + announced,
                                        "\nlisteners=" + own + ",PLAINTEXT://" + Probes.LOOPBACK + ":" + hidden)
                                .replace("advertised.listeners=", "advertised.listeners=" + own + ",")
                        + "inter.broker.listener.name=BROKER\n"
                        + "listener.security.protocol.map=BROKER:PLAINTEXT,PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT\n");
        UnresponsiveProxy proxy =
                new UnresponsiveProxy(URI.create("//" + announced).getPort(), hidden);
        broker.start();
        broker.awaitReady();
        return proxy;
    }

    private void writesOfEachApiReachTheEdge() {
        eventually(() -> admin.awaitLive(tenant.setTolerance("/users/" + tenant.annId(), ++score, 1000)));
        eventually(() -> admin.awaitLive(tenant.add("blacklist", Tenant.unique() + "@shop.example")));
        eventually(() -> admin.awaitLive(admin.torne(
                        "setAddressWhitelist",
                        Map.of("email", tenant.ann(), "emailmask", Tenant.unique() + "@shop.example"))
                .expect(200)));
    }

    private void assertAllLive() {
        Component.services()
                .forEach(service -> Http.send("GET", sluice.process(service).url() + "/q/health/live", null, Map.of())
                        .expect(200));
    }

    private static void assertUnavailable(Reply reply, String cause) {
        assertThat(reply.expect(503).header("Retry-After")).isNotEmpty();
        assertThat(reply.text()).contains(cause);
    }
}
