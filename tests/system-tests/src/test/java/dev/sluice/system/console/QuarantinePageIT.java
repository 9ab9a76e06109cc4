package dev.sluice.system.console;

import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sluice.launcher.servers.Database;
import dev.sluice.system.KeptMail;
import dev.sluice.system.Lanes;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.Keys;

@ResourceLock(Lanes.LAUNCHER)
class QuarantinePageIT extends InBrowser {
    private static final String HTML = """
            Content-Type: text/html

            <h1>Big sale</h1><script>parent.ran = true</script><img src="/console/icon.svg?pixel">
            <form><input name="password"></form><a href="https://thief.example/x">Your bank</a>
            """;
    private static final String EXE = "Content-Type: application/octet-stream; name=\"invoice.exe\"\n\nMZ\n";
    private static final int POSTGRES_PORT_OFFSET = 6;

    private final KeptMail mail = new KeptMail(sluice, tenant);

    @Test
    void mailIsSearchedReleasedOnceAndDeletedSeveralAtATime() throws IOException {
        mail.blockAndHold();
        mail.keep("Apples");
        mail.keep("Pears");
        String plums = mail.keep("Plums");
        mail.keep("Figs");
        open(domain, "write");

        browser.type("Subject or queue id", "apples" + Keys.ENTER);
        browser.loses("Pears");
        browser.click("Release");
        browser.sees("1 message released.");
        browser.type("Subject or queue id", Keys.ENTER.toString());
        browser.click("Select: Plums");
        browser.click("Delete selected");
        browser.click("Delete");
        browser.sees("1 message deleted.");
        browser.click("Select all");
        browser.click("Release selected");
        browser.sees("3 messages released.");

        assertThat(mail.delivered()).containsExactlyInAnyOrder("Apples", "Pears", "Figs");
        admin.api("GET", "/quarantine/" + plums).expect(404);
    }

    @ParameterizedTest
    @CsvSource({"1100,light", "380,dark"})
    void theViewLoadsAndRunsNothingAndFitsTheScreen(int width, String scheme) throws IOException {
        mail.blockAndHold();
        mail.keep("<b>Only text</b> in a subject that is long enough to need a second line");
        mail.keep("Sale", HTML);
        browser.screen(width, scheme);
        open(domain, "write");
        browser.sees("<b>Only text</b>");
        browser.looksRight("quarantine-" + scheme, width);

        browser.click("Sale");
        browser.sees("held in the quarantine", "Pictures are not loaded");
        eventually(() -> assertThat((String) browser.runInFrame("return document.body.innerText"))
                .contains("Big sale", "Your bank [thief.example]"));
        assertThat(
                        browser.runInFrame(
                                "return [origin, document.querySelectorAll('script, img, form, a').length, performance.getEntriesByType('resource').length].join()"))
                .isEqualTo("null,0,0");
        browser.looksRight("held-" + scheme, width);
        browser.click("Download");
        browser.sees("Read by test", "Downloaded by test");
    }

    @Test
    void releaseAndAllowOffersTheSendersOtherMail() throws IOException {
        mail.blockAndHold();
        mail.keep("Apples");
        mail.keep("Pears");
        browser.screen(380, "light");
        open(ann, "write");

        browser.click("Pears");
        browser.click("Release and allow");
        browser.sees("Allow news@shop.example?");
        browser.click("Save");
        browser.sees("1 kept message would now be delivered.");
        browser.looksRight("now-clean", 380);
        browser.click("Release 1 message");

        eventually(() -> assertThat(mail.delivered()).containsExactly("Pears", "Apples"));
        assertThat(outcome(KeptMail.SENDER, 9)).isEqualTo("clean allow_entry");
    }

    @Test
    void anUndoOffersWhatTheChangeHadStopped() throws IOException {
        mail.set("PUT", "/quarantine-rules", Map.of("spam", true));
        for (String kind : List.of("allow", "block")) {
            admin.awaitLive(admin.api(
                    "POST",
                    "/lists/" + domain + "/edit",
                    Map.of("kind", kind, "text", KeptMail.SENDER, "replaceOpposite", true)));
        }
        mail.keep("Apples");
        open(domain, "write");

        browser.click("History");
        browser.click("Undo");
        browser.sees("Undo this change?");
        browser.click("Save");
        browser.sees("1 kept message would now be delivered.");
        browser.click("Show which");

        browser.sees("Quarantine, newest first", "Apples");
        assertThat(mail.delivered()).isEmpty();
    }

    @Test
    void aSavedSettingOffersWhatTheOldOneHadStopped() throws IOException {
        mail.set("PUT", "/quarantine-rules", Map.of("spam", true));
        mail.set("PATCH", "/handling", Map.of("filterLevel", "exclusive"));
        mail.keep("Apples");
        open(domain, "write");

        browser.click("Settings");
        browser.choose("Filter", "Off");
        browser.click("Save");
        browser.sees("Save these settings?");
        browser.click("Save");
        browser.click("Release 1 message");

        browser.sees("1 message released.");
        assertThat(mail.delivered()).containsExactly("Apples");
    }

    @Test
    void discardedMailIsReleasedFromItsPageInTheLog() throws IOException {
        mail.set("PUT", "/discard", Map.of("blocked", true));
        mail.block();
        String id = mail.keep("Apples");
        signIn(admin.newKey(domain, "write"));

        browser.go("message", id);
        browser.sees("This message was deleted", "kept until");
        browser.click("Release");

        browser.sees("1 message released.", "Released by test");
        assertThat(mail.delivered()).containsExactly("Apples");
    }

    @Test
    void aForbiddenAttachmentIsReleasedOnlyByAnAdminAndAfterAQuestion() throws IOException {
        mail.set("PUT", "/attachment-rules", Map.of("block", new String[] {"exe"}));
        mail.keep("Invoice", EXE);

        open(ann, "write");
        browser.sees("Forbidden attachment: exe", "Only an admin further up");
        browser.click("Invoice");
        assertThat(browser.sees("it has a forbidden attachment (exe)", "invoice.exe"))
                .doesNotContain("Release", "Download");

        open(domain, "write");
        browser.click("Release");
        browser.sees("Release 1 message?");
        browser.click("Release");
        browser.sees("1 message released.");
        assertThat(mail.delivered()).containsExactly("Invoice");
    }

    @Test
    void aFailedReleaseShowsItsReasonAndCanBeTriedAgain() throws IOException, SQLException {
        mail.blockAndHold();
        // The demo's mail server refuses nothing.
        store("update held set state = 'failed', failure = '550 No such user' where id = ?::uuid", mail.keep("Apples"));
        open(domain, "write");

        browser.sees("550 No such user");
        browser.click("Apples");
        browser.sees("The release failed: 550 No such user");
        browser.click("Release");
        browser.sees("Release 1 message?");
        browser.click("Release");

        browser.sees("1 message released.");
        assertThat(mail.delivered()).containsExactly("Apples");
    }

    @Test
    void aReaderSeesTheListAndNoContent() throws IOException {
        mail.blockAndHold();
        mail.keep("Apples");
        open(domain, "read");

        assertThat(browser.sees("Apples")).doesNotContain("Select all", "Delete selected");
        browser.click("Apples");
        assertThat(browser.sees("kept until")).doesNotContain("Hello.", "Release", "Show the message", "Not spam");
    }

    @Test
    void feedbackIsCountedOnTheOverview() {
        receive("a@x.example", "Missed", 1);
        signIn(admin.newKey(domain, "write"));

        browser.click("Messages");
        browser.click("Missed");
        browser.click("This is spam");
        browser.sees("Reported as spam.");
        eventually(
                () -> assertThat(admin.api("GET", "/statistics?scope=" + domain).text())
                        .contains("\"missedSpam\":1"));
        browser.go("overview", domain);

        browser.sees("1\nMissed spam in 30 days", "0\nFalse alarms in 30 days");
    }

    @Test
    void aDigestsPageReleasesOnlyWhatAPersonSelects() throws IOException, SQLException {
        mail.blockAndHold();
        String apples = mail.keep("Apples");
        String ticket = ticketFor(apples, mail.keep("Pears"));
        mail.keep("Plums");
        browser.screen(380, "light");

        browser.visit(sluice.connection().gateway() + "/#/digest/" + ticket);
        assertThat(browser.sees("Apples", "Pears")).doesNotContain("Plums");
        browser.click("Release selected");
        browser.sees("Select a message first.");
        browser.click("Read: Pears");
        browser.sees("Hello.");
        browser.looksRight("digest", 380);
        browser.click("Select: Pears");
        browser.click("Release selected");

        browser.sees("1 message released.");
        assertThat(mail.delivered()).containsExactly("Pears");
        assertThat(mail.state(apples)).isEqualTo("held");
    }

    @Test
    void aWrongDigestLinkSaysSo() {
        browser.visit(sluice.connection().gateway() + "/#/digest/wrong");

        assertThat(browser.sees("This link is wrong")).doesNotContain("no longer signed in");
    }

    private void open(String scope, String role) {
        signIn(admin.newKey(scope, role));
        browser.go("quarantine", scope);
    }

    /** A digest goes out once a day, so this stores a link as the service would. */
    private String ticketFor(String... ids) throws IOException, SQLException {
        String ticket = Tenant.unique();
        store(
                "insert into digest_link values (sha256(?::text::bytea), now() + interval '1 day', ?, ?::uuid[])",
                ticket,
                tenant.accountId(),
                ids);
        return ticket;
    }

    private void store(String sql, Object... values) throws IOException, SQLException {
        String password = new ObjectMapper()
                .readTree(sluice.data().resolve("secrets.json").toFile())
                .path("databasePassword")
                .asText();
        String url = "postgresql://127.0.0.1:%d/sluice_trace".formatted(sluice.port() + POSTGRES_PORT_OFFSET);
        try (Connection connection = Database.of(url, "sluice", password).connect();
                PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < values.length; i++) {
                statement.setObject(i + 1, values[i]);
            }
            assertThat(statement.executeUpdate()).isOne();
        }
    }
}
