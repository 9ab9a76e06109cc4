package dev.sluice.domainspam;

import static dev.sluice.launcher.process.Component.DOMAIN_SPAM;
import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.testkit.Caller;
import dev.sluice.testkit.HeldRequest;
import dev.sluice.testkit.Running;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@QuarkusTest
class RevokedKeyIT extends ServiceIT {
    private final Running service = DEPLOYMENT.process(DOMAIN_SPAM);

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "POST /api/v1/lists/domain:D/entries | kind=block&pattern=late@x.example | sluice_http_bodies_waiting | 401",
                "PUT /v1/domains/D/spam/blacklist | addList=late@x.example | sluice_http_bodies_waiting | 403",
                "POST /api/v1/lists/domain:D/import?kind=block | late@x.example | sluice_imports_running | 401"
            })
    void aWriteThatWasHeldBackFailsOnceItsKeyIsRevoked(String line, String body, String held, int status)
            throws IOException {
        Caller key = admin.newKey("domain:" + tenant.domain(), "write");
        key.rackspace("GET", tenant.spam("blacklist")).expect(200);
        eventually(() -> assertThat(service.metric(held)).isZero());

        try (HeldRequest write = new HeldRequest(service, line.replace("D", tenant.domain()), key.key(), body)) {
            eventually(() -> assertThat(service.metric(held)).isOne());
            admin.api("DELETE", "/keys/" + key.id()).expect(204);

            assertThat(write.finish()).startsWith("HTTP/1.1 " + status);
        }
        assertThat(entries(tenant.spam("blacklist"))).isEmpty();
    }
}
