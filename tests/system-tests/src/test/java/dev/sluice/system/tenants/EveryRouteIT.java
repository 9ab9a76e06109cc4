package dev.sluice.system.tenants;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatObject;

import dev.sluice.launcher.gateway.Routes;
import dev.sluice.launcher.process.Component;
import dev.sluice.system.Lanes;
import dev.sluice.system.Launched;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Tenant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every operation in the OpenAPI documents, with every key that must not reach it. A new route is in by itself. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@ResourceLock(Lanes.LAUNCHER)
class EveryRouteIT {
    /** What any valid key may ask, since the answer is about that key, or about what holds for everyone. */
    private static final String OPEN_TO_ANY_KEY =
            "GET /(accounts|domains)\\.xml|GET /api/v1/keys(/self)?|\\w+ /3.0/(test/key|spamassassin/getGlobal.*)"
                    + "|GET /\\{version}/(customers|(customers/\\{customer}/)?domains)";

    private final Caller admin = Launched.shared().admin();
    private final Target target = new Target(admin);
    private final String account = "account:" + target.tenant.accountId();
    private final Caller revoked = admin.newKey(account, "admin");
    private final Caller otherTenant =
            admin.newKey("account:" + Tenant.create(admin).accountId(), "admin");
    private final Caller sibling = admin.newKey("mailbox:" + target.tenant.bob(), "admin");
    private final Caller siblingsSession = session("mailbox:" + target.tenant.bob());
    private final Caller endedSession = session(account);
    private final Caller reader = admin.newKey(account, "read");

    List<Operation> operations() {
        return Operation.all(admin);
    }

    @BeforeAll
    void revoke() {
        revoked.api("GET", "/policies/" + target.tenant.ann()).expect(200);
        admin.api("DELETE", "/keys/" + revoked.id()).expect(204);
        endedSession.rackspace("GET", target.tenant.spam("settings")).expect(200);
        endedSession.api("DELETE", "/sessions/self").expect(204);
    }

    @AfterAll
    void noRefusedKeyChangedAnything() {
        Tenant tenant = target.tenant;
        admin.awaitLive(tenant.setTolerance("/users/" + tenant.bobId(), 1, 2));
        admin.awaitLive(tenant.add("safelist", "last@shop.example"));
        admin.awaitLive(
                admin.torne("setAddressWhitelist", Map.of("email", tenant.bob(), "emailmask", "last@shop.example")));
        assertThat(admin.api("GET", "/changes?scope=" + account)
                        .expect(200)
                        .json()
                        .findValuesAsText("key"))
                .containsOnly(admin.id());
    }

    /** Also shows that the requests which the other test sends are refused for their key alone. */
    @ParameterizedTest
    @MethodSource("operations")
    void theProvidersKeyReachesItsOwnerThroughTheHttpRoute(Operation operation) {
        String path = operation.path().replace("{version}", "v0").replace(Operation.WITH_FIELDS, "");
        assertThat(Routes.shipped().backendOf(path))
                .contains(operation.service().module());
        Reply reply = (operation.destroys() ? new Target(admin) : Scratch.TARGET).call(operation, admin.key());
        assertThat(reply.status()).as("%s", reply).isBetween(200, 204);
    }

    @ParameterizedTest
    @MethodSource("operations")
    void noOtherKeyReachesIt(Operation operation) {
        // Rackspace's API has its own statuses for both.
        boolean rackspace = operation.service() == Component.DOMAIN_SPAM
                && !operation.path().startsWith("/api/");
        target.call(operation, null).expect(rackspace ? 403 : 401);
        target.call(operation, revoked.key()).expect(rackspace ? 403 : 401);
        target.call(operation, endedSession.key()).expect(rackspace ? 403 : 401);
        for (Caller outsider : List.of(otherTenant, sibling, siblingsSession)) {
            Reply reply = target.call(operation, outsider.key());
            if (operation.toString().equals("POST /api/v1/quarantine/release")) {
                // Each item has a result of its own.
                assertThatObject(reply.expect(200).json().at("/items/0"))
                        .matches(result -> result.has("failure") && !result.has("state"));
            } else if (operation.toString().matches(OPEN_TO_ANY_KEY)) {
                assertThat(reply.status()).isIn(200, rackspace ? 404 : 403);
                assertThat(reply.text())
                        .doesNotContain(outsider == otherTenant ? target.tenant.domain() : target.tenant.ann());
            } else {
                reply.expect(rackspace ? 404 : 403);
            }
        }
        if (operation.writes()) {
            target.call(operation, reader.key()).expect(403);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/q/metrics",
                "/q/health",
                "/internal/access",
                "/api/docs/tolerance/../../../q/metrics",
                "/api/docs/tolerance/..%2F..%2F..%2Fq/metrics"
            })
    void internalRoutesAreNotBehindTheGateway(String path) {
        assertThat(admin.send("GET", path, null, "text/plain").status()).isIn(400, 404);
    }

    private Caller session(String scope) {
        String ticket = admin.api("POST", "/sessions/links", Map.of("scope", scope, "role", "admin"))
                .expect(201)
                .json()
                .path("ticket")
                .asText();
        return admin.withKey(
                admin.raw("POST", "/api/v1/sessions", Map.of("ticket", ticket), Map.of("Content-Type", Http.JSON))
                        .expect(201)
                        .json()
                        .path("key")
                        .asText());
    }

    /** For the calls that succeed. */
    private static final class Scratch {
        static final Target TARGET = new Target(Launched.shared().admin());
    }
}
