package dev.sluice.tolerance;

import static dev.sluice.launcher.process.Component.TOLERANCE;
import static dev.sluice.testkit.Eventually.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Tenant;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

@QuarkusTest
class QuotasIT extends ServiceIT {
    private static Running strict;

    private final Caller limited = admin.at(strict.url());

    @BeforeAll
    static void start() {
        Map<String, String> limits = Map.of(
                "SLUICE_LIMITS_MAILBOXES_PER_ACCOUNT",
                "3",
                "SLUICE_LIMITS_KEYS_PER_ACCOUNT",
                "2",
                "SLUICE_LIMITS_ACCOUNT_REQUESTS_PER_SECOND",
                "1");
        strict = DEPLOYMENT.replica(TOLERANCE, limits).start();
    }

    @AfterAll
    static void stop() {
        strict.stop();
    }

    @Test
    void anAccountsMailboxesAndAliasesAreCountedHoweverTheyAreAdded() {
        limited.mailprotector("POST", domain + "/users.xml", "name=info&parent_id=" + tenant.bobId())
                .expect(201);
        Map<String, ?> addingForPolicy = Map.of(
                "credentials",
                Map.of("keyId", admin.id(), "secret", admin.secret()),
                "role",
                "write",
                "name",
                "mailbox:" + tenant.at("eve"),
                "absent",
                "ADD");

        assertThat(List.of(
                        limited.mailprotector("POST", group + "/users.xml", "name=eve")
                                .expect(422),
                        load("eve").expect(400),
                        limited.send("POST", "/internal/access", addingForPolicy, Http.JSON)
                                .expect(400)))
                .allMatch(refused -> refused.text().contains("3 mailboxes in one account"));
        load("ann").expect(200);

        // The alias goes with its target.
        limited.mailprotector("DELETE", bob + ".xml").expect(200);
        load("eve").expect(200);
        load("joe").expect(200);
        load("kim").expect(400);
    }

    @Test
    void anAccountsKeysAreCountedOverAllItsScopes() {
        limited.newKey("account:" + tenant.accountId(), "read");
        Caller second = limited.newKey("mailbox:" + tenant.ann(), "read");
        Map<String, String> third = Map.of("name", "x", "role", "read", "scope", "domain:" + tenant.domain());

        assertThat(limited.api("POST", "/keys", third).expect(400).text()).contains("2 keys in one account");

        limited.api("DELETE", "/keys/" + second.id()).expect(204);
        limited.api("POST", "/keys", third).expect(201);
    }

    @Test
    void anAccountsKeysShareOneRateAlsoWhenTheyAreDenied() {
        Reply refused = patiently()
                .until(
                        () -> admin.newKey("mailbox:" + tenant.bob(), "read")
                                .at(strict.url())
                                .mailprotector("GET", ann + "/spam_tolerance.xml"),
                        reply -> reply.status() != 403);

        assertThat(refused.expect(429).xml("error")).contains("1 requests a second for one account");
        admin.newKey("domain:" + Tenant.create(admin).domain(), "read")
                .at(strict.url())
                .api("GET", "/keys/self")
                .expect(200);
    }

    private Reply load(String name) {
        return limited.send("POST", "/api/v1/directory/import", "address\n" + tenant.at(name), "text/csv");
    }
}
