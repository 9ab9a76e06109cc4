package dev.sluice.system.console;

import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.system.Launched;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Tenant;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;

/** The demo, a browser, and a fresh tenant for each test. */
@Tag("browser")
abstract class InBrowser {
    static final String LIVE = "live on 1 of 1 node";

    final Launched sluice = Launched.shared();
    final Browser browser = Browser.shared();
    final Caller admin = sluice.admin();
    final Tenant tenant = Tenant.create(admin);
    final String domain = "domain:" + tenant.domain();
    final String ann = "mailbox:" + tenant.ann();

    @AfterEach
    void noScriptFailedOrWasBlocked() {
        assertThat(browser.errors()).isEmpty();
    }

    void signIn(Caller caller) {
        browser.signIn(sluice.connection().gateway(), caller.key());
    }

    /** Real mail for Ann, which the log has when this returns. */
    void receive(String sender, String subject, double score) {
        eventually(() -> assertThat(sluice.edge()
                        .policy(tenant.at("ann+x"))
                        .json()
                        .path("recipient")
                        .asText())
                .isEqualTo(tenant.ann()));
        int before = recorded();
        sluice.edge()
                .decide(Map.of(
                        "recipient",
                        tenant.ann(),
                        "sender",
                        sender,
                        "headerFrom",
                        "Some One <" + sender + ">",
                        "score",
                        score,
                        "message",
                        Map.of("subject", subject)));
        eventually(() -> assertThat(recorded()).isGreaterThan(before));
    }

    String outcome(String sender, double score) {
        return sluice.edge().outcome(Map.of("recipient", tenant.ann(), "sender", sender, "score", score));
    }

    void addEntry(String scope, Map<String, ?> entry) {
        admin.awaitLive(admin.api("POST", "/lists/" + scope + "/entries", entry).expect(201));
    }

    private int recorded() {
        return admin.api("GET", "/messages?scope=" + ann)
                .expect(200)
                .json()
                .path("messages")
                .size();
    }
}
