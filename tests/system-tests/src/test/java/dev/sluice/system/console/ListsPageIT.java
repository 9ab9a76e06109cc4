package dev.sluice.system.console;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.system.Lanes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.openqa.selenium.Keys;

@ResourceLock(Lanes.LAUNCHER)
class ListsPageIT extends InBrowser {
    @Test
    void anOverruledEntrySaysSoAndHistoryUndoesIt() {
        addEntry("account:" + tenant.accountId(), Map.of("kind", "block", "pattern", "shop.example", "enforced", true));
        signIn(admin.newKey("account:" + tenant.accountId(), "write"));
        browser.go("lists", domain);
        browser.choose("Do", "Allow");
        browser.type("Senders", "news@shop.example");
        browser.click("Note, end date and more");
        browser.type("Note", "<img src=\"x\" onerror=alert(1)>" + Keys.ENTER);
        browser.sees("is saved, but it has no effect");
        assertThat(browser.run("return document.querySelector('#toast p').className"))
                .isEqualTo("notice warn");
        browser.sees(
                "for the account “" + tenant.domain() + "”, and that is enforced", "<img src=\"x\" onerror=alert(1)>");
        browser.click("History");
        browser.click("Undo: Allowed news@shop.example");
        browser.sees("Stopped allowing news@shop.example");
        assertThat(entries()).isEmpty();
    }

    @Test
    void pastedSendersAreOneChangeAndTheirTermsDoNotStayForTheNext() {
        openLists();
        browser.choose("Do", "Block");
        browser.type("Senders", "a@x.example, abc");
        browser.click("Add");
        browser.sees("Nothing was added", "abc");

        browser.type("Senders", "a@x.example, B, b <b@x.example>; C c <c@x.example>\nd@x.example e@x.example");
        browser.click("Note, end date and more");
        browser.click("Enforce it: no entry further down can overrule it");
        browser.click("Add");
        browser.sees(LIVE, "For the domain");
        browser.type("Senders", "f@x.example");
        browser.click("Add");
        browser.sees("f@x.example");

        assertThat(entries().findValuesAsText("enforced"))
                .containsExactly("true", "true", "true", "true", "true", "false");
        browser.click("History");
        browser.click("and 2 more changes");
        browser.sees("Blocked a@x.example", "Blocked e@x.example");
    }

    @Test
    void editingInPlaceKeepsWhatWasNotTouched() {
        addEntry(
                domain,
                Map.of(
                        "kind",
                        "allow",
                        "pattern",
                        "bank.example",
                        "enforced",
                        true,
                        "expiresAt",
                        "2999-03-04T12:30:00Z"));
        openLists();
        browser.click("Edit bank.example");
        browser.type("Note", "Statements");
        browser.click("Only when the sender is proven genuine by SPF or DMARC (verified)");
        browser.click("Save changes");
        browser.sees("Statements · enforced · verified");

        assertThat(entries().at("/0/expiresAt").asText()).isEqualTo("2999-03-04T12:30:00Z");
    }

    @Test
    void allowingABlockedSenderWarnsAndEndsTheBlock() {
        addEntry(domain, Map.of("kind", "block", "pattern", "*@shop.example"));
        openLists();
        browser.choose("Do", "Allow");
        browser.type("Senders", "Shop.example");
        browser.click("Add");
        browser.sees("@shop.example is blocked here now");
        browser.click("Save");
        browser.sees(LIVE);

        assertThat(outcome("a@shop.example", 9)).isEqualTo("clean allow_entry");
        browser.click("History");
        browser.click("Undo: Allowed shop.example");
        browser.sees("Stopped allowing");
        assertThat(entries().findValuesAsText("kind")).containsExactly("block");
    }

    @Test
    void aSpaceInAnAddressAllowsNoDomainAndNoKindIsChosenBeforehand() {
        openLists();
        browser.sees("Nothing was added here");
        assertThat(browser.value("Do")).isEmpty();
        browser.choose("Do", "Allow");
        browser.type("Senders", "joe.smith @bigmail.example");
        browser.click("Add");
        browser.sees("may be one address");
        browser.type("Senders", "club.example Joe <joe@shop.example>");
        browser.click("Add");
        browser.sees(LIVE);
        assertThat(entries().findValuesAsText("pattern")).containsExactly("club.example", "joe@shop.example");
    }

    @Test
    void editingANoteKeepsAnEnforcementThatWasSetMeanwhile() {
        addEntry(domain, Map.of("kind", "block", "pattern", "shop.example"));
        openLists();
        browser.click("Edit shop.example");
        admin.api(
                        "PATCH",
                        "/lists/" + domain + "/entries/" + entries().at("/0/id").asText(),
                        Map.of("enforced", true))
                .expect(200);
        browser.type("Note", "Ads" + Keys.ENTER);
        browser.sees("Ads · enforced");
    }

    @Test
    void anAddressThatIsNoMailboxDoesNotBecomeOneBySaving() {
        signIn(admin.newKey(domain, "write"));
        browser.go("lists", "mailbox:" + tenant.at("anne"));
        assertThat(browser.sees("Not in the directory")).doesNotContain("Allow or block senders", "Import");
    }

    @Test
    void anImportThatContradictsTheListWarns(@TempDir Path folder) throws IOException {
        addEntry(domain, Map.of("kind", "block", "pattern", "shop.example"));
        openLists();
        browser.sees("shop.example");
        browser.give(Files.writeString(folder.resolve("list.csv"), "kind,pattern\nallow,shop.example\n"));
        browser.sees("may not do what you expect", "is also blocked");
    }

    @Test
    void anImportIsPreviewedAndThenPagedAndSearched(@TempDir Path folder) throws IOException {
        openLists();
        browser.sees("Nothing was added here");
        browser.give(Files.writeString(folder.resolve("bad.csv"), "kind,pattern\nblock,fine.example\nblock,abc\n"));
        browser.sees("Nothing was imported", "Line 3");
        browser.give(Files.writeString(
                folder.resolve("good.cf"),
                IntStream.range(0, 60)
                        .mapToObj(n -> "blacklist_from s" + n + "@x.example\n")
                        .collect(Collectors.joining())));
        browser.sees("Nothing has changed yet", "Nothing was added here");
        browser.click("Import 60 entries");
        assertThat(browser.sees("s24@x.example", LIVE)).doesNotContain("s59@");
        browser.click("Next →");
        browser.sees("s49@x.example", "Page 2");
        browser.click("History");
        browser.sees("Changes, newest first");
        browser.back();
        browser.sees("s49@x.example", "Page 2");
        browser.type("Search senders and notes", "s59");
        browser.click("Remove s59@x.example");
        browser.sees("Nothing added here matches that");
    }

    private void openLists() {
        signIn(admin.newKey(domain, "write"));
        browser.click("Lists");
    }

    private JsonNode entries() {
        return admin.api("GET", "/lists/" + domain + "/entries").json().path("entries");
    }
}
