package dev.sluice.tolerance;

import static dev.sluice.launcher.process.Component.TOLERANCE;
import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.testkit.Caller;
import dev.sluice.testkit.HeldRequest;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Tenant;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class UnauthenticatedClientsIT extends ServiceIT {
    private static final String LARGE = " ".repeat(1_000_000);

    private final Running service = DEPLOYMENT.process(TOLERANCE);
    private final List<HeldRequest> stalled = new ArrayList<>();

    @AfterEach
    void hangUp() throws IOException {
        for (HeldRequest request : stalled) {
            request.close();
        }
    }

    @Test
    void tenantsReadAndWriteWhileUnauthenticatedClientsStallMoreUploadsThanTheHeapHolds() throws IOException {
        // A process of its own has the heap that users get.
        try (Running packaged = DEPLOYMENT.replica(TOLERANCE, Map.of()).start()) {
            Caller key = admin.newKey("domain:" + tenant.domain(), "admin").at(packaged.url());
            for (int i = 0; i < 400; i++) {
                stallUnlessRefused(packaged, "PUT " + ann + ".xml", LARGE);
            }

            key.mailprotector("GET", ann + ".xml").expect(200);
            key.mailprotector("PUT", ann + ".xml", "user[first_name]=Small").expect(200);
            key.mailprotector("PUT", ann + ".xml", LARGE + "user[first_name]=Large")
                    .expect(200);
            assertThat(packaged.metric("sluice_http_body_bytes")).isBetween(8e6, 10e6);

            hangUp();
            eventually(() -> assertThat(
                            packaged.metric("sluice_http_body_bytes") + packaged.metric("sluice_http_bodies_waiting"))
                    .isZero());
        }
    }

    @Test
    void aKeyThatWasProvenToMakeRoomIsCheckedAgainBeforeItWrites() throws IOException {
        Caller key = admin.newKey("domain:" + tenant.domain(), "admin");
        for (int i = 0; i < 8; i++) {
            stalled.add(new HeldRequest(service, "PUT " + ann + ".xml", null, LARGE));
        }
        eventually(() -> assertThat(service.metric("sluice_http_body_bytes")).isEqualTo(8e6));

        try (HeldRequest write =
                new HeldRequest(service, "PUT " + ann + ".xml", key.key(), LARGE + "user[first_name]=Late")) {
            eventually(
                    () -> assertThat(service.metric("sluice_http_body_bytes")).isGreaterThan(9e6));
            admin.api("DELETE", "/keys/" + key.id()).expect(204);

            assertThat(write.finish()).startsWith("HTTP/1.1 401");
        }
    }

    @Test
    void aStalledBodyOrImportEndsIn408() throws IOException {
        try (Running strict = DEPLOYMENT
                        .replica(TOLERANCE, Map.of("SLUICE_LIMITS_BODY_TIME", "1s"))
                        .start();
                HeldRequest body = new HeldRequest(strict, "PUT " + ann + ".xml", null, "user[first_name]=Slow");
                HeldRequest file = new HeldRequest(
                        strict, "POST /api/v1/directory/import", admin.key(), "address\n" + tenant.at("eve"))) {
            assertThat(body.reply()).startsWith("HTTP/1.1 408").contains("<error>", "1 seconds");
            assertThat(file.reply()).startsWith("HTTP/1.1 408").contains("timed_out", "1 seconds");
        }
        assertThat(get(domain + "/users.xml").xmlAll("name")).containsExactly("ann", "bob");
    }

    @Test
    void theOldestStalledRequestGivesWayWhenTooManyWait() throws IOException {
        Map<String, String> limits = Map.of("SLUICE_LIMITS_WAITING_REQUESTS", "2", "SLUICE_LIMITS_BODY_TIME", "1h");
        try (Running strict = DEPLOYMENT.replica(TOLERANCE, limits).start()) {
            for (int count = 1; count <= 2; count++) {
                stalled.add(new HeldRequest(strict, "PUT " + ann + ".xml", null, "stalled"));
                int waiting = count;
                eventually(() ->
                        assertThat(strict.metric("sluice_http_bodies_waiting")).isEqualTo(waiting));
            }

            admin.at(strict.url())
                    .mailprotector("PUT", ann + ".xml", "user[first_name]=Ann")
                    .expect(200);

            assertThat(stalled.get(0).reply()).startsWith("HTTP/1.1 408");
            assertThat(stalled.get(1).finish()).startsWith("HTTP/1.1 401");
        }
    }

    @Test
    void aSlowUploadHoldsNobodysTurnToImport() throws IOException {
        String padding = "\n".repeat(1_100_000);
        Caller slow = admin.newKey("account:" + tenant.accountId(), "admin");
        try (HeldRequest upload = new HeldRequest(
                service, "POST /api/v1/directory/import", slow.key(), "address\n" + tenant.at("eve") + padding)) {
            eventually(
                    () -> assertThat(service.metric("sluice_imports_running")).isOne());

            admin.send(
                            "POST",
                            "/api/v1/directory/import",
                            "address\n" + Tenant.create(admin).at("eve") + padding,
                            "text/csv")
                    .expect(200);

            assertThat(upload.finish()).startsWith("HTTP/1.1 200").contains("\"added\":1");
        }
    }

    private void stallUnlessRefused(Running packaged, String line, String body) {
        try {
            stalled.add(new HeldRequest(packaged, line, null, body));
        } catch (IOException hungUpOn) {
            assertThat(packaged.child().isAlive()).isTrue();
        }
    }
}
