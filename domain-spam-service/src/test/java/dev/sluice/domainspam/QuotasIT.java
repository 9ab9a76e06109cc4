package dev.sluice.domainspam;

import static dev.sluice.launcher.process.Component.DOMAIN_SPAM;
import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Tenant;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

@QuarkusTest
class QuotasIT extends ServiceIT {
    private static Running strict;

    private final Caller limited = admin.at(strict.url());
    private final String account = "account:" + tenant.accountId();
    private final String domain = "domain:" + tenant.domain();

    @BeforeAll
    static void start() {
        strict = DEPLOYMENT
                .replica(
                        DOMAIN_SPAM,
                        Map.of("SLUICE_LIMITS_ENTRIES_PER_ACCOUNT", "3", "SLUICE_LIMITS_PATTERNS_PER_ACCOUNT", "100"))
                .start();
    }

    @AfterAll
    static void stop() {
        strict.stop();
    }

    @Test
    void anAccountsEntriesAreCountedOverAllItsScopes() {
        add(limited, account, "a").expect(201);
        add(limited, domain, "b").expect(201);
        String id = add(limited, "mailbox:" + tenant.ann(), "c")
                .expect(201)
                .json()
                .path("id")
                .asText();

        assertThat(add(limited, "mailbox:" + tenant.at("new"), "d").expect(400).text())
                .contains("3 entries in one account");
        assertThat(users()).containsExactly("ann", "bob");
        assertThat(strict.metric("sluice_quota_refusals_total")).isPositive();
        add(limited, "domain:" + Tenant.create(admin).domain(), "d").expect(201);

        limited.api("DELETE", "/lists/mailbox:" + tenant.ann() + "/entries/" + id)
                .expect(204);
        add(limited, domain, "d").expect(201);
    }

    @Test
    void longPatternsFillAnAccountSooner() {
        add(limited, domain, "a".repeat(60)).expect(201);

        assertThat(add(limited, account, "b".repeat(60)).expect(400).text()).contains("100 bytes of patterns");
    }

    @Test
    void oneMailboxLeavesHalfOfTheBytesAndAllOwnersLeaveAFifth() {
        String ann = "mailbox:" + tenant.ann();
        String bob = "mailbox:" + tenant.bob();
        Caller asAnn = admin.newKey(ann, "write").at(strict.url());
        String id =
                add(asAnn, ann, "a".repeat(40)).expect(201).json().path("id").asText();

        assertThat(add(asAnn, ann, "more").expect(400).text()).contains("50 bytes of patterns in one mailbox");
        Caller asBob = admin.newKey(bob, "write").at(strict.url());
        add(asBob, bob, "b".repeat(10)).expect(201);
        assertThat(add(asBob, bob, "c").expect(400).text())
                .contains("The last 20 are kept")
                .doesNotContain(tenant.ann());
        Caller ofDomain = admin.newKey(domain, "write").at(strict.url());
        assertThat(add(ofDomain, domain, "d".repeat(30)).expect(400).text()).contains("The most are in " + ann);
        add(ofDomain, domain, "d").expect(201);

        asAnn.api("DELETE", "/lists/" + ann + "/entries/" + id).expect(204);
        add(asAnn, ann, "more").expect(201);
    }

    @Test
    void theLargestScopeIsNotNamedToAKeyThatCannotReadIt() {
        add(limited, account, "a".repeat(80)).expect(201);

        assertThat(add(admin.newKey(domain, "write").at(strict.url()), domain, "b")
                        .expect(400)
                        .text())
                .contains("a scope that this key cannot read");
    }

    @Test
    void whatIsStoredAboveTheLimitStaysAndCanBeEditedAndRemoved() {
        Stream.of("a", "b", "c", "d", "e")
                .forEach(name -> add(admin, domain, name).expect(201));

        limited.api(
                        "POST",
                        "/lists/" + domain + "/entries",
                        Map.of("kind", "block", "pattern", "a@x.example", "note", "edited"))
                .expect(200);
        limited.rackspace("DELETE", tenant.spam("blacklist/b@x.example")).expect(200);
        limited.rackspace("POST", tenant.spam("blacklist/f@x.example")).expect(400);
        assertThat(entries(tenant.spam("blacklist"))).hasSize(4);
    }

    @Test
    void writesToSeveralDomainsAtOnceCannotPassTheLimitTogether() {
        List<String> domains = IntStream.range(0, 12)
                .mapToObj(n -> "d" + n + "." + tenant.domain())
                .toList();
        domains.forEach(name ->
                admin.create("/accounts/" + tenant.accountId() + "/domains.xml", "domain", Map.of("name", name)));

        List<CompletableFuture<Reply>> writes = domains.stream()
                .map(name -> CompletableFuture.supplyAsync(
                        () -> add(limited, "domain:" + name, "a"), job -> new Thread(job).start()))
                .toList();

        assertThat(writes)
                .map(write -> write.join().status())
                .containsOnly(201, 400)
                .filteredOn(status -> status == 201)
                .hasSize(3);
    }

    @Test
    void aDomainThatIsMovedOrDeletedNoLongerCounts() {
        Tenant buyer = Tenant.create(admin);
        String buyers = "account:" + buyer.accountId();
        Stream.of("a", "b", "c").forEach(name -> add(limited, domain, name).expect(201));

        admin.mailprotector("POST", "/domains/" + tenant.domainId() + "/move.xml", "account_id=" + buyer.accountId())
                .expect(200);
        eventually(() -> add(limited, account, "d").expect(201));
        add(limited, buyers, "d").expect(400);

        admin.mailprotector("DELETE", "/domains/" + tenant.domainId() + ".xml").expect(200);
        eventually(() -> add(limited, buyers, "d").expect(201));
    }

    private static Reply add(Caller caller, String scope, String name) {
        return caller.api(
                "POST", "/lists/" + scope + "/entries", Map.of("kind", "block", "pattern", name + "@x.example"));
    }
}
