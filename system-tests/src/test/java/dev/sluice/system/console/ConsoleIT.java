package dev.sluice.system.console;

import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.system.Launched;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.Keys;

@Tag("browser")
class ConsoleIT {
    private static final Launched SLUICE = Launched.shared();
    private static final Browser BROWSER = new Browser();
    private static final String LIVE = "live on 1 of 1 node";

    private final Caller admin = SLUICE.admin();
    private final Tenant tenant = Tenant.create(admin);
    private final String domain = "domain:" + tenant.domain();

    @AfterEach
    void noScriptFailedOrWasBlocked() {
        assertThat(BROWSER.errors()).isEmpty();
    }

    @AfterAll
    static void close() {
        BROWSER.close();
    }

    @Test
    void aWrongKeyIsToldSo() {
        signIn(admin.withKey("no.such"));
        BROWSER.sees("That key is not known");
    }

    @Test
    void anAdminFindsADomainAndAddsAMailbox() {
        signIn(admin);
        BROWSER.type("Find an account, domain or mailbox", tenant.ann() + Keys.ENTER);
        BROWSER.click(tenant.ann());
        BROWSER.sees("Spam tolerance", "From the provider", "Sales");
        BROWSER.go("directory", domain);
        BROWSER.type("Name", "ann" + Keys.ENTER);
        BROWSER.sees("already in use");
        BROWSER.type("Name", tenant.at("eve") + Keys.ENTER);
        BROWSER.sees(tenant.at("eve"), LIVE);
    }

    @Test
    void aMailboxOwnerChangesAndResetsSettingsAndSeesNothingElse() {
        admin.awaitLive(tenant.setTolerance("/domains/" + tenant.domainId(), 300, 400));
        signIn(admin.newKey("mailbox:" + tenant.ann(), "write"));
        assertThat(BROWSER.sees("From the domain", "Clean: below 300 (6 points)"))
                .doesNotContain("Keys", "Nodes", "Sales");
        BROWSER.type("Possible spam from", "100");
        BROWSER.sees("Clean: below 100 (2 points)");
        BROWSER.click("Save tolerance");
        BROWSER.sees("Set here", LIVE);
        assertThat(outcome("a@x.example")).startsWith("possible_spam");
        BROWSER.click("Inherit again");
        BROWSER.sees("From the domain");
        BROWSER.choose("Filter", "Exclusive");
        BROWSER.click("Save handling");
        eventually(() -> assertThat(outcome("a@x.example")).startsWith("spam exclusive"));
        BROWSER.click("Inherit again");
        BROWSER.click("Show all 13 preferences");
        BROWSER.type("required_hits", "2" + Keys.ENTER);
        BROWSER.sees("This is not in force");
        eventually(() -> assertThat(outcome("a@x.example")).startsWith("spam score"));
        BROWSER.go("settings", "mailbox:" + tenant.bob());
        BROWSER.sees("outside the key's scope");
    }

    @Test
    void anOverruledEntrySaysSoAndHistoryUndoesIt() {
        admin.api(
                        "POST",
                        "/lists/account:" + tenant.accountId() + "/entries",
                        Map.of("kind", "block", "pattern", "shop.example", "enforced", true))
                .expect(201);
        signIn(admin.newKey(domain, "write"));
        BROWSER.click("Lists");
        BROWSER.choose("Do", "Allow");
        BROWSER.type("Note", "<img src=x onerror=alert(1)>");
        BROWSER.type("Sender or IP", "news@shop.example" + Keys.ENTER);
        BROWSER.sees("it is overruled", "is enforced", "<img src=x onerror=alert(1)>");
        BROWSER.click("History");
        BROWSER.click("Undo: Added the allow entry news@shop.example");
        BROWSER.sees("Removed the allow entry news@shop.example");
        assertThat(admin.api("GET", "/lists/" + domain + "/entries").json().path("entries"))
                .isEmpty();
    }

    @Test
    void anImportIsPreviewedAndThenPagedAndSearched(@TempDir Path folder) throws IOException {
        signIn(admin.newKey(domain, "write"));
        BROWSER.click("Lists");
        BROWSER.sees("No sender is allowed or blocked here yet");
        BROWSER.give(Files.writeString(folder.resolve("bad.csv"), "kind,pattern\nblock,fine.example\nblock,abc\n"));
        BROWSER.sees("Nothing was imported", "Line 3");
        BROWSER.give(Files.writeString(
                folder.resolve("good.cf"),
                IntStream.range(0, 60)
                        .mapToObj(n -> "blacklist_from s" + n + "@x.example\n")
                        .collect(Collectors.joining())));
        BROWSER.sees("Nothing has changed yet", "No sender is allowed or blocked here yet");
        BROWSER.click("Import 60 entries");
        assertThat(BROWSER.sees("s24@x.example", LIVE)).doesNotContain("s25@");
        BROWSER.click("Next →");
        BROWSER.sees("s25@x.example", "Page 2");
        BROWSER.type("Search entries and notes", "s59");
        BROWSER.click("Remove s59@x.example");
        BROWSER.sees("No entry matches that");
    }

    @Test
    void aSavedMessageIsExplained(@TempDir Path folder) throws IOException {
        admin.awaitLive(tenant.add("safelist", "news@shop.example"));
        signIn(admin.newKey(domain, "read"));
        BROWSER.click("Why?");
        BROWSER.sees("Or drop a saved message");
        BROWSER.give(Files.writeString(folder.resolve("saved.eml"), """
                Return-Path: <bounce@esp.example>
                Authentication-Results: mx.example; spf=pass;
                \tdmarc=fail
                X-Spam-Status: Yes, score=9.5 required=5.0
                From: Shop <news@shop.example>
                To: Ann <%s>

                From: not a header
                """.formatted(tenant.ann())));
        BROWSER.sees("The message is spam", "9.5 points", "withheld", "failed DMARC");
    }

    @Test
    void aKeyIsMadeAndRevoked() {
        signIn(admin.newKey(domain, "admin"));
        BROWSER.click("Keys");
        BROWSER.type("Name", "billing" + Keys.ENTER);
        BROWSER.sees("Copy this key now");
        Caller made = admin.withKey((String) BROWSER.run("return document.querySelector('.notice code').textContent"));
        made.api("GET", "/keys/self").expect(200);
        BROWSER.click("Revoke billing");
        BROWSER.confirm();
        BROWSER.loses("billing");
        made.api("GET", "/keys/self").expect(401);
    }

    @Test
    void thePageRunsOnlyItsOwnScriptsAndCannotBeFramed() {
        assertThat(admin.raw("GET", "/", null, Map.of()).expect(200).header("Content-Security-Policy"))
                .contains("default-src 'none'", "frame-ancestors 'none'")
                .doesNotContain("unsafe");
        signIn(admin);
        assertThat(
                        BROWSER.run(
                                "document.body.append(Object.assign(document.createElement('script'), {text: 'window.ran = true'})); return window.ran === true"))
                .isEqualTo(false);
        eventually(() -> assertThat(BROWSER.errors()).anyMatch(error -> error.contains("Content Security Policy")));
    }

    @ParameterizedTest
    @CsvSource({"1100,light", "380,dark"})
    void everyPageOfTheDemoFitsTheScreen(int width, String scheme) throws IOException {
        BROWSER.screen(width, scheme);
        signIn(admin);
        BROWSER.sees("All accounts");
        for (String page : List.of(
                "settings|mailbox:ann@example.com|Save handling",
                "lists|domain:example.com|Fake invoices",
                "directory|domain:example.com|Leads to",
                "history|domain:example.com|Undo",
                "search|bakery|orders@",
                "nodes||Last heard",
                "keys||Make key",
                "why|mailbox:ann@example.com|Explain")) {
            String[] parts = page.split("\\|");
            BROWSER.go(parts[0], parts[1]);
            BROWSER.sees(parts[2]);
            if (parts[0].equals("why")) {
                BROWSER.type("From", "news@shop.example" + Keys.ENTER);
                BROWSER.sees("The message is clean");
            }
            assertThat(BROWSER.run("return document.documentElement.scrollWidth"))
                    .as(page)
                    .matches(scrolled -> (Long) scrolled <= width);
            BROWSER.photograph(parts[0] + "-" + scheme);
        }
        BROWSER.screen(1100, "light");
    }

    @Test
    void theCommandLineExplainsToo() throws IOException {
        Launched.Outcome outcome = Launched.run(
                Map.of(),
                "explain",
                "--data",
                SLUICE.data().toString(),
                "--to",
                "info@example.com",
                "--from",
                "news@shop.example");
        assertThat(outcome.output())
                .contains("The message is clean", "leads to the mailbox ann@example.com", "lost", "@shop.example");
        assertThat(outcome.status()).isZero();
    }

    private void signIn(Caller caller) {
        BROWSER.signIn(SLUICE.connection().gateway(), caller.key());
    }

    private String outcome(String sender) {
        return SLUICE.edge().outcome(Map.of("recipient", tenant.ann(), "sender", sender, "score", 3));
    }
}
