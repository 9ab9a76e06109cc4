package dev.sluice.projection;

import static dev.sluice.launcher.process.Component.PROJECTION;
import static dev.sluice.testkit.Eventually.eventually;
import static dev.sluice.testkit.Eventually.patiently;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Tenant;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

@QuarkusTest
class WaitsIT {
    private static final String NEVER = "/changes/domain-spam.99.1";

    @Test
    void anAccountsWaitsAreCappedAndOneThatHangsUpFreesItsPlace() throws IOException {
        Caller admin = Feed.SLUICE.admin();
        try (Running strict = Feed.SLUICE
                .replica(PROJECTION, Map.of("SLUICE_LIMITS_WAITS_PER_ACCOUNT", "1"))
                .start()) {
            Caller key = admin.newKey("account:" + Tenant.create(admin).accountId(), "read")
                    .at(strict.url());
            Caller other = admin.newKey("account:" + Tenant.create(admin).accountId(), "read")
                    .at(strict.url());
            try (Socket waiting = new Socket(InetAddress.getLoopbackAddress(), strict.port())) {
                String request = "GET /api/v1%s?wait=100 HTTP/1.1\r\nHost: test\r\nAuthorization: Bearer %s\r\n\r\n";
                waiting.getOutputStream()
                        .write(request.formatted(NEVER, key.key()).getBytes(UTF_8));
                eventually(() ->
                        assertThat(strict.metric("sluice_projection_waits")).isOne());

                assertThat(key.api("GET", NEVER + "?wait=1").expect(429).text()).contains("1 waiting requests");
                key.api("GET", NEVER).expect(200);
                other.api("GET", NEVER + "?wait=1").expect(200);
            }

            patiently().atMost(Duration.ofSeconds(60)).until(() -> strict.metric("sluice_projection_waits") == 0);
            key.api("GET", NEVER + "?wait=1").expect(200);
        }
    }
}
