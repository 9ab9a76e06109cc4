package dev.sluice.spamassassin;

import static dev.sluice.launcher.process.Component.SPAMASSASSIN;
import static dev.sluice.launcher.process.Component.TOLERANCE;
import static org.assertj.core.api.Assertions.assertThat;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import dev.sluice.testkit.FreePorts;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Running;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class VerifyAccountIT extends ServiceIT {
    private static final String PASSWORD = " öpen sesame " + "x".repeat(80);

    @Test
    void theDirectorysPasswordDecides() {
        tenant.addUser(Map.of("name", "eve", "password", PASSWORD));
        assertThat(isDone("verifyAccount", Map.of("login", tenant.at("Eve"), "password", PASSWORD)))
                .isTrue();
        assertThat(isDone("verifyAccount", Map.of("email", tenant.at("eve"), "password", PASSWORD + "x")))
                .isFalse();
        for (String email : List.of(tenant.bob(), tenant.at("nobody"), "eve@x" + tenant.domain())) {
            assertThat(isDone("verifyAccount", Map.of("email", email, "password", PASSWORD)))
                    .isFalse();
        }
        assertThat(DEPLOYMENT.process(SPAMASSASSIN).log()
                        + DEPLOYMENT.process(TOLERANCE).log())
                .doesNotContain("sesame");
    }

    @Test
    void aPasswordInTheUrlIsRefused() {
        for (String tail : List.of("?password=x&email=", "/password/x/email/")) {
            assertThat(fault(admin.send("GET", ENDPOINT + "verifyAccount" + tail + tenant.ann(), null, Http.JSON), 400))
                    .contains("URL");
        }
    }

    @Test
    void tenFailuresCloseAMailboxUnderAllItsNames() {
        tenant.addUser(Map.of("name", "eve", "password", PASSWORD));
        assertThat(isDone("verifyAccount", Map.of("email", tenant.at("eve"), "password", PASSWORD)))
                .isTrue();
        for (int guess = 0; guess < 10; guess++) {
            assertThat(isDone("verifyAccount", Map.of("email", tenant.at("eve+" + guess), "password", "wrong")))
                    .isFalse();
        }
        Reply refused = admin.torne("verifyAccount", Map.of("email", tenant.at("eve"), "password", PASSWORD));
        assertThat(fault(refused, 429)).contains("10 failed");
        assertThat(Integer.parseInt(refused.header("Retry-After"))).isBetween(1, 601);
        assertThat(isDone("verifyAccount", Map.of("email", tenant.ann(), "password", "wrong")))
                .isFalse();
    }

    @Test
    void anImapServerDecidesWhenOneIsSet() {
        int port = FreePorts.one();
        GreenMail imap = new GreenMail(new ServerSetup(port, "127.0.0.1", ServerSetup.PROTOCOL_IMAP).createCopy());
        imap.start();
        imap.setUser(tenant.ann(), tenant.ann(), "by \"imap\"");
        tenant.addUser(Map.of("name", "eve", "password", PASSWORD));
        try (Running service = DEPLOYMENT
                .replica(
                        SPAMASSASSIN,
                        Map.of("SLUICE_IMAP_URL", "imap://127.0.0.1:" + port, "SLUICE_ALWAYS_ENVELOPE", "true"))
                .start()) {
            BiFunction<String, String, Reply> verify = (email, password) ->
                    admin.at(service.url()).torne("verifyAccount", Map.of("email", email, "password", password));
            assertThat(Stream.of(
                                    verify.apply(tenant.ann(), "by \"imap\""),
                                    verify.apply(tenant.ann(), "wrong"),
                                    verify.apply(tenant.at("eve"), PASSWORD))
                            .map(reply -> reply.expect(200)
                                    .json()
                                    .at("/response/verifyAccountResponse")
                                    .toString()))
                    .containsExactly("true", "false", "false");
            imap.stop();
            assertThat(fault(verify.apply(tenant.ann(), "by \"imap\""), 503)).contains("IMAP");
        } finally {
            imap.stop();
        }
    }
}
