package dev.sluice.tolerance;

import static dev.sluice.launcher.process.Component.TOLERANCE;
import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import dev.sluice.events.topic.Topics;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.FreePorts;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Tenant;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class SessionsIT extends ServiceIT {
    private static final String PASSWORD = " open sesame ";
    private static Running withPasswords;

    private final String ofDomain = "domain:" + tenant.domain();

    @BeforeAll
    static void start() {
        withPasswords = DEPLOYMENT
                .replica(TOLERANCE, Map.of("SLUICE_PASSWORD_SIGN_IN", "true", "SLUICE_LIMITS_SESSIONS_PER_SCOPE", "2"))
                .start();
    }

    @AfterAll
    static void stop() {
        withPasswords.stop();
    }

    @BeforeEach
    void giveAnnAPassword() {
        send("PUT", ann + ".xml", "user", Map.of("password", PASSWORD)).expect(200);
    }

    @Test
    void aPasswordOpensItsMailboxInEveryFormOfKeyAndHistoryNamesIt() {
        tenant.addUser(Map.of("name", "info", "user_type", "alias", "parent_id", tenant.annId()));
        JsonNode session =
                signIn(withPasswords, tenant.at("Info+x"), PASSWORD).expect(201).json();
        Caller owner = admin.withKey(session.path("key").asText());

        assertThat(session.path("scope").asText()).isEqualTo("mailbox:" + tenant.ann());
        Reply write = owner.mailprotector("PUT", ann + "/spam_tolerance.xml", "possible_spam_min_score=100")
                .expect(200);
        assertThat(events(Topics.TOLERANCE, write).get(0).change().keyName()).isEqualTo(tenant.ann());
        owner.mailprotector("GET", bob + ".xml").expect(403);
        owner.mailprotector("PUT", ann + ".xml", "password=mine").expect(403);

        owner.api("DELETE", "/sessions/self").expect(204);
        owner.api("GET", "/keys/self").expect(401);
    }

    @Test
    void aWrongPasswordAndAnUnknownMailboxGetTheSameAnswerAndTheSameLimit() {
        List<String> addresses =
                List.of(tenant.ann(), tenant.bob(), tenant.at("nobody"), "ann@" + Tenant.unique() + ".example");
        assertThat(addresses.stream()
                        .map(address -> signIn(withPasswords, address, "guess")
                                .expect(401)
                                .text())
                        .distinct())
                .hasSize(1);
        signIn(withPasswords, tenant.ann(), "").expect(401);

        for (String address : List.of(tenant.ann(), tenant.at("nobody"))) {
            assertThat(IntStream.range(0, 10)
                            .map(n -> signIn(withPasswords, address.replace("@", "+" + n + "@"), "guess")
                                    .status()))
                    .endsWith(429);
        }
        assertThat(signIn(withPasswords, tenant.ann(), PASSWORD).expect(429).header("Retry-After"))
                .isNotEmpty();
    }

    @Test
    void passwordsAreOffByDefault() {
        signIn(DEPLOYMENT.process(TOLERANCE), tenant.ann(), PASSWORD).expect(404);
        assertThat(admin.raw("GET", "/api/v1/sessions/options", null, Map.of())
                        .expect(200)
                        .text())
                .isEqualTo("{\"passwords\":false}");
    }

    @Test
    void aNewPasswordAMoveOrADeleteEndsSessions() {
        Caller byPassword = annsSession();
        send("PUT", ann + ".xml", "user", Map.of("first_name", "Ann")).expect(200);
        byPassword.api("GET", "/keys/self").expect(200);
        send("PUT", ann + ".xml", "user", Map.of("password", PASSWORD)).expect(200);
        byPassword.api("GET", "/keys/self").expect(401);

        Caller ofBob = redeem(ticket(admin, "mailbox:" + tenant.bob(), "read"));
        admin.mailprotector("DELETE", bob + ".xml").expect(200);
        ofBob.api("GET", "/keys/self").expect(401);

        List<Caller> underDomain = List.of(annsSession(), redeem(ticket(admin, ofDomain, "read")));
        send(
                        "POST",
                        domain + "/move.xml",
                        "domain",
                        Map.of("account_id", Tenant.create(admin).accountId()))
                .expect(200);
        underDomain.forEach(session -> session.api("GET", "/keys/self").expect(401));
    }

    @Test
    void pastTheLimitTheOldestSessionEnds() {
        List<Caller> sessions = Stream.generate(this::annsSession).limit(3).toList();

        assertThat(sessions.stream()
                        .map(session -> session.api("GET", "/keys/self").status()))
                .containsExactly(401, 200, 200);
    }

    @Test
    void anAdminsSessionEditsMailboxesButSetsNoPassword() {
        Caller session = redeem(ticket(admin, ofDomain, "admin"));

        session.mailprotector("PUT", ann + ".xml", "password=mine").expect(403);
        for (String parent : List.of(domain, "/user_groups/" + tenant.groupId())) {
            session.mailprotector("POST", parent + "/users.xml", "name=eve&password=mine")
                    .expect(403);
        }

        session.mailprotector("POST", domain + "/users.xml", "name=eve").expect(201);
        session.mailprotector("PUT", ann + ".xml", "first_name=Ann&password=").expect(200);
        signIn(withPasswords, tenant.ann(), PASSWORD).expect(201);
    }

    @Test
    void aLinkWorksOnceMakesNothingLastingAndEndsWithItsMaker() {
        Caller panel = admin.newKey(ofDomain, "admin");
        panel.api("POST", "/sessions/links", Map.of("scope", "account:" + tenant.accountId(), "role", "read"))
                .expect(403);
        JsonNode link = panel.api("POST", "/sessions/links", Map.of("scope", ofDomain, "role", "admin", "name", "Eve"))
                .expect(201)
                .json();
        String ticket = link.path("ticket").asText();
        String unused = ticket(panel, ofDomain, "read");
        assertThat(link.path("url").asText())
                .isEqualTo(DEPLOYMENT.process(TOLERANCE).url() + "/#/ticket/" + ticket);

        Caller session = redeem(ticket);
        use(ticket).expect(401);
        assertThat(session.api("GET", "/keys/self").json().path("name").asText())
                .startsWith("Eve, through a link from ");
        session.api("POST", "/keys", Map.of("name", "lasting", "scope", ofDomain, "role", "read"))
                .expect(403);
        session.api("POST", "/sessions/links", Map.of("scope", ofDomain, "role", "read"))
                .expect(403);

        admin.api("DELETE", "/keys/" + panel.id()).expect(204);
        session.api("GET", "/keys/self").expect(401);
        use(unused).expect(401);
    }

    @Test
    void imapDecidesWhenItIsSetAndAllTimesAndTheTotalAreBounded() {
        int port = FreePorts.one();
        GreenMail imap = new GreenMail(new ServerSetup(port, "127.0.0.1", ServerSetup.PROTOCOL_IMAP).createCopy());
        imap.start();
        imap.setUser(tenant.at("eve"), tenant.at("eve"), "by imap");
        Caller fromFirstKey = redeem(ticket(admin, ofDomain, "read"));
        try (Running other = DEPLOYMENT
                .replica(
                        TOLERANCE,
                        Map.of(
                                "SLUICE_PASSWORD_SIGN_IN", "true",
                                "SLUICE_IMAP_URL", "imap://127.0.0.1:" + port,
                                "SLUICE_ADMIN_KEY", admin.key() + "changed",
                                "SLUICE_SESSION_TIME", "3s",
                                "SLUICE_LINK_TIME", "0s",
                                "SLUICE_LIMITS_PASSWORDS_PER_MINUTE", "4"))
                .start()) {
            signIn(other, tenant.ann(), PASSWORD).expect(401);
            Caller eve = admin.withKey(signIn(other, tenant.at("eve"), "by imap")
                    .expect(201)
                    .json()
                    .path("key")
                    .asText());
            assertThat(get(domain + "/users.xml").xmlAll("name")).contains("eve");
            eventually(() -> eve.api("GET", "/keys/self").expect(401));

            assertThat(IntStream.range(0, 9)
                            .map(n -> signIn(other, tenant.at("m" + n), "guess").status()))
                    .contains(429);
            use(ticket(admin.newKey(ofDomain, "admin").at(other.url()), ofDomain, "read"))
                    .expect(401);
            fromFirstKey.at(other.url()).api("GET", "/keys/self").expect(401);
            fromFirstKey.api("GET", "/keys/self").expect(200);
        } finally {
            imap.stop();
        }
    }

    private Caller annsSession() {
        return admin.withKey(signIn(withPasswords, tenant.ann(), PASSWORD)
                .expect(201)
                .json()
                .path("key")
                .asText());
    }

    private static Reply signIn(Running service, String email, String password) {
        return Http.send(
                "POST",
                service.url() + "/api/v1/sessions",
                Map.of("email", email, "password", password),
                Map.of("Content-Type", Http.JSON));
    }

    private static String ticket(Caller maker, String scope, String role) {
        return maker.api("POST", "/sessions/links", Map.of("scope", scope, "role", role))
                .expect(201)
                .json()
                .path("ticket")
                .asText();
    }

    private Reply use(String ticket) {
        return admin.raw("POST", "/api/v1/sessions", Map.of("ticket", ticket), Map.of("Content-Type", Http.JSON));
    }

    private Caller redeem(String ticket) {
        return admin.withKey(use(ticket).expect(201).json().path("key").asText());
    }
}
