package dev.sluice.system.console;

import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.system.Lanes;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.openqa.selenium.Keys;

@ResourceLock(Lanes.LAUNCHER)
class SettingsPageIT extends InBrowser {
    @Test
    void theNumbersArePointsAndExtremeOnesAreConfirmed() {
        open(domain, "write");
        browser.type("Possible spam from", "0.06");
        browser.type("Spam above", "0.08" + Keys.ENTER);
        browser.sees("much of it would count as spam");
        browser.click("Cancel");
        browser.type("Possible spam from", "3");
        browser.type("Spam above", "4" + Keys.ENTER);
        browser.sees("Set here", LIVE);

        assertThat(sluice.edge().policy(tenant.ann()).json().path("threshold").toString())
                .startsWith("{\"min\":150,\"max\":200,");
    }

    @Test
    void draggingAHandleCountsWhatWouldMove() {
        receive("a@x.example", "Low", 3);
        receive("a@x.example", "High", 9);
        open(ann, "write");
        browser.sees("how the last 2 scanned messages scored");

        browser.drag("Spam above, on the scale", 5.6 / 20, 12.0 / 20);

        browser.sees("This would have moved 1 of the last 2 messages");
        assertThat(Double.parseDouble(browser.value("Spam above"))).isBetween(11.0, 13.0);
    }

    @Test
    void eachSettingShowsItsPreviewAndCanBeInheritedAgain() {
        receive("a@x.example", "Pills", 16);
        open(ann, "write");
        browser.type("Delete spam from", "15" + Keys.ENTER);
        saveAfterPreview("Deleted");
        browser.click("Inherit again: what is deleted");
        saveAfterPreview("Spam folder");
        browser.choose("Spam", "Mark its subject");
        browser.click("Save");
        saveAfterPreview("Marked");
        browser.click("Inherit again: what happens to spam");
        saveAfterPreview("Spam folder");
        browser.click("Show all 13 preferences");
        browser.type("required_hits", "20" + Keys.ENTER);
        saveAfterPreview("Delivered");
        browser.sees("This is not in force");
        eventually(() -> assertThat(outcome("a@x.example", 16)).isEqualTo("clean score"));
        browser.click("History");
        browser.click("Undo: SpamAssassin preferences: inherited → required_hits 20");
        saveAfterPreview("Spam folder");
        assertThat(outcome("a@x.example", 16)).isEqualTo("spam score");
    }

    @Test
    void anErrorNamesTheLabelAndNotTheField() {
        open(domain, "write");
        browser.choose("Spam", "Forward it");
        browser.type("Forward to", "nonsense" + Keys.ENTER);
        assertThat(browser.sees("nonsense")).contains("“Forward to”");
        browser.type("Spam above", "20" + Keys.ENTER);
        browser.sees("“Spam above” must be from 0 to 19.98", "leave it empty");
    }

    @Test
    void oneSaveTakesAllCardsOrNone() {
        open(domain, "write");
        browser.type("Spam above", "7");
        browser.choose("Spam", "Forward it");
        browser.type("Forward to", "nonsense" + Keys.ENTER);
        browser.sees("“Forward to”");
        assertThat(admin.api("GET", "/thresholds/" + domain).json().path("own").asBoolean())
                .isFalse();
        browser.type("Forward to", tenant.bob() + Keys.ENTER);
        browser.sees(LIVE);
        eventually(() -> assertThat(sluice.edge().policy(tenant.ann()).text()).contains("\"max\":350", "forward"));
    }

    @Test
    void aSaveDoesNotOverwriteALaterChange() {
        open(domain, "write");
        browser.sees("How strict the filter is");
        tenant.setTolerance("/domains/" + tenant.domainId(), 100, 200);
        browser.type("Spam above", "7" + Keys.ENTER);
        browser.sees("Someone else has changed this");
    }

    @Test
    void theAccountsDiscardRuleIsShownToADomainsAdminAndBlamedForWhatItDeleted() {
        admin.awaitLive(admin.api("PUT", "/discard/account:" + tenant.accountId(), Map.of("fromScore", 15)));
        receive("a@x.example", "Pills", 16);
        open(domain, "write");
        browser.sees("From the account");
        assertThat(browser.value("Delete spam from")).isEqualTo("15");
        browser.click("Messages");
        browser.click("Pills");
        browser.sees("It was deleted by the rules of the account");
    }

    @Test
    void whatCanStartToDeleteMailIsConfirmed() {
        admin.awaitLive(admin.api("PUT", "/discard/" + ann, Map.of()));
        open(ann, "write");
        browser.click("Inherit again: what is deleted");
        browser.sees("may delete mail");
        browser.click("Cancel");
        browser.click("Delete old mail from the Spam folder");
        browser.click("Save");
        browser.sees("deleted for good");
    }

    @Test
    void whatAKeyMayNotDoIsNotOffered() {
        addEntry(domain, Map.of("kind", "block", "pattern", "shop.example"));
        open(domain, "read");
        assertThat(browser.sees("How strict the filter is")).doesNotContain("Save", "Access", "Nodes");
        browser.click("Lists");
        assertThat(browser.sees("shop.example")).doesNotContain("Remove", "Edit", "Import");

        signIn(admin.newKey("account:" + tenant.accountId(), "admin"));
        browser.click("Domains");
        assertThat(browser.sees(tenant.domain())).doesNotContain("Add");
    }

    @Test
    void quarantineRulesHaveAPreviewAndAnUndo() {
        receive("a@x.example", "Pills", 16);
        open(domain, "write");

        browser.click("Hold spam, in place of what else happens to it");
        browser.type("Keep held mail for", "14" + Keys.ENTER);
        saveAfterPreview("Held");
        assertThat(sluice.edge()
                        .policy(tenant.ann())
                        .json()
                        .at("/quarantine/days")
                        .asInt())
                .isEqualTo(14);

        browser.click("History");
        browser.click(
                "Undo: Quarantine: inherited → hold spam, held for 14 days, deleted spam kept for 7 days, digest daily");
        saveAfterPreview("Spam folder");
        eventually(() -> assertThat(sluice.edge().policy(tenant.ann()).json().has("quarantine"))
                .isFalse());
    }

    @Test
    void onlyAnAdminForbidsAttachmentsAndCanUndoThat() {
        open(domain, "write");
        assertThat(browser.sees("Only an admin can change this")).doesNotContain("usual set", "Only observe");
        open(domain, "admin");

        browser.type("Extensions and media types", "docm");
        browser.click("Add the usual set");
        browser.click("Save");
        browser.sees("even from an allowed sender");
        browser.click("Save");
        browser.sees(LIVE);
        browser.go("why", ann);
        browser.click("More about the message");
        browser.type("Attachments", "a.pdf, b.EXE" + Keys.ENTER);
        browser.sees("The message is spam", "exe");

        browser.go("history", domain);
        browser.sees("Attachments: inherited → forbid docm, bat,");
        browser.click("Undo");
        browser.sees("cannot be tried on recent mail");
        browser.click("Save");
        eventually(() -> assertThat(sluice.edge().policy(tenant.ann()).json().has("attachments"))
                .isFalse());
    }

    @Test
    void editingADiscardRuleKeepsItsRefusal() {
        admin.awaitLive(
                admin.api("PUT", "/discard/account:" + tenant.accountId(), Map.of("fromScore", 15, "refuse", true)));
        open(domain, "write");

        browser.type("Delete spam from", "18" + Keys.ENTER);
        browser.sees("Save these settings?");
        browser.click("Save");
        browser.sees(LIVE);

        assertThat(admin.api("GET", "/discard/" + domain).text()).contains("\"fromScore\":18", "\"refuse\":true");
    }

    @Test
    void theProviderHasADomainObservedAndItsAdminIsTold() {
        signIn(admin);
        browser.go("settings", domain);

        browser.click("Only observe: judge and record mail, and deliver all of it");
        browser.click("Save");
        browser.sees("spam and viruses too");
        browser.click("Save");
        browser.sees(LIVE);

        open(domain, "admin");
        assertThat(browser.sees("This domain is only observed")).doesNotContain("Only observe:");
    }

    private void open(String scope, String role) {
        signIn(admin.newKey(domain, role));
        browser.go("settings", scope);
    }

    private void saveAfterPreview(String fate) {
        assertThat(browser.sees("moved 1 of the last 1 message. Mail that")).containsPattern("→\\s*" + fate);
        browser.click("Save");
        browser.sees(LIVE);
    }
}
