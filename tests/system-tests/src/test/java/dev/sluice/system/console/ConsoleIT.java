package dev.sluice.system.console;

import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.system.Lanes;
import dev.sluice.testkit.Caller;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.Keys;

@ResourceLock(Lanes.LAUNCHER)
class ConsoleIT extends InBrowser {
    @Test
    void aWrongKeyIsToldSo() {
        browser.visit(sluice.connection().gateway() + "/");
        browser.click("I have a key");
        browser.type("API key", "no.such" + Keys.ENTER);
        browser.sees("That key is not known");
    }

    @Test
    void theLogsFiltersLiveInTheAddress() {
        receive("a@one.example", "Apples", 1);
        receive("b@two.example", "Second", 9);
        signIn(admin.newKey(domain, "read"));
        browser.click("Messages");
        browser.choose("Show", "Spam");
        browser.type("From", "two.example" + Keys.ENTER);
        browser.loses("Apples");

        browser.reload();

        assertThat(browser.sees("Second")).doesNotContain("Apples");
        assertThat(browser.value("From")).isEqualTo("two.example");
    }

    @Test
    void mailIsFoundByItsSendersNameAndByMailboxAndARepeatedSearchIsFresh() {
        receive("a@one.example", "Apples", 1);
        signIn(admin.newKey(domain, "read"));
        browser.type("Find a sender, subject or mailbox", "some ONE" + Keys.ENTER);
        browser.sees("Apples");
        receive("a@one.example", "Pears", 1);
        browser.type("Find a sender, subject or mailbox", "some ONE" + Keys.ENTER);
        browser.sees("Pears");
        browser.type("Find a sender, subject or mailbox", "Some One <a@one.example>" + Keys.ENTER);
        browser.sees("Mail from Some One <a@one.example>", "Pears");
        browser.go("messages", domain);
        browser.sees("Messages, newest first");
        browser.type("To", "bob" + Keys.ENTER);
        browser.sees("No message matches");
    }

    @Test
    void daysAreTheReadersOwn() {
        receive("a@one.example", "Apples", 1);
        // At any hour, one of the two zones has another date than UTC.
        for (String zone : List.of("Pacific/Kiritimati", "Etc/GMT+12")) {
            browser.timeZone(zone);
            signIn(admin.newKey(domain, "read"));
            browser.run("location.hash = '/messages/%s?since=%s&until=%2$s'"
                    .formatted(domain, LocalDate.now(ZoneId.of(zone))));
            browser.sees("Apples");
        }
    }

    @Test
    void withNoScoreTheAnswerSaysWhatEachScoreWouldGive() {
        admin.awaitLive(tenant.setTolerance("/domains/" + tenant.domainId(), 150, 250));
        signIn(admin.newKey(domain, "read"));
        browser.go("why", ann);
        browser.type("From", "just a name" + Keys.ENTER);

        assertThat(browser.sees(
                        "It depends on the score: possible spam from 3 points, spam above 5",
                        "is not an email address"))
                .doesNotContain("is clean");
    }

    @Test
    void aSavedMessageIsExplained(@TempDir Path folder) throws IOException {
        admin.awaitLive(tenant.add("safelist", "news@shop.example"));
        signIn(admin.newKey(domain, "read"));
        browser.click("Why?");
        browser.sees("Or drop a saved message");
        browser.give(Files.writeString(folder.resolve("saved.eml"), """
                Return-Path: <bounce@esp.example>
                Authentication-Results: mx.example; spf=pass;
                \tdmarc=fail
                X-Spam-Status: Yes, score=9.5 required=5.0
                From: Shop <news@shop.example>
                To: Ann <%s>

                From: not a header
                """.formatted(tenant.ann())));
        browser.sees("The message is spam", "9.5 points", "withheld", "failed DMARC");
    }

    @Test
    void aKeyIsMadeAndRevoked() {
        signIn(admin.newKey(domain, "admin"));
        browser.click("Access");
        browser.type("Name", "billing" + Keys.ENTER);
        browser.sees("Copy this key now");
        Caller made = admin.withKey((String) browser.run("return document.querySelector('.notice code').textContent"));
        made.api("GET", "/keys/self").expect(200);
        browser.click("Revoke billing");
        browser.click("Revoke");
        browser.loses("billing");
        made.api("GET", "/keys/self").expect(401);
    }

    @Test
    void thePageRunsOnlyItsOwnScriptsAndCannotBeFramed() {
        assertThat(admin.raw("GET", "/", null, Map.of()).expect(200).header("Content-Security-Policy"))
                .contains("default-src 'none'", "frame-ancestors 'none'")
                .doesNotContain("unsafe");
        signIn(admin);
        assertThat(
                        browser.run(
                                "document.body.append(Object.assign(document.createElement('script'), {text: 'window.ran = true'})); return window.ran === true"))
                .isEqualTo(false);
        eventually(() -> assertThat(browser.errors()).anyMatch(error -> error.contains("Content Security Policy")));
    }

    @ParameterizedTest
    @CsvSource({"1100,light", "380,dark"})
    void everyPageOfTheDemoFitsTheScreenAndIsAccessible(int width, String scheme) throws IOException {
        String message = admin.api("GET", "/messages?scope=domain:example.com&sender=invoices-due.example")
                .json()
                .at("/messages/0/id")
                .asText();
        browser.screen(width, scheme);
        signIn(admin);
        browser.sees("All is well");
        assertThat(browser.accessibilityFindings()).isEqualTo(List.of());
        for (String page : List.of(
                "overview|domain:example.com|Top spam senders",
                "messages|domain:example.com|Next",
                "message|" + message + "|Allow this sender",
                "settings|domain:example.com|The bars show",
                "lists|mailbox:ann@example.com|through TorneAPI",
                "directory|domain:example.com|Leads to",
                "exceptions|domain:example.com|allowed",
                "history|domain:example.com|Undo",
                "search|bank.example|Mail from",
                "nodes||Last heard",
                "access|domain:example.com|Make key",
                "why|mailbox:ann@example.com|Explain")) {
            String[] parts = page.split("\\|");
            browser.go(parts[0], parts[1]);
            browser.sees(parts[2]);
            if (parts[0].equals("why")) {
                browser.type("From", "news@shop.example" + Keys.ENTER);
                browser.sees("The message is clean");
            }
            browser.looksRight(parts[0] + "-" + scheme, width);
        }
    }

    @Test
    void axeNoticesAControlWithNoName() {
        signIn(admin);
        browser.run("document.querySelector('main').append(document.createElement('button'))");
        assertThat(browser.accessibilityFindings().toString()).contains("button-name");
    }
}
