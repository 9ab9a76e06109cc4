package dev.sluice.system.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.system.Lanes;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.openqa.selenium.Keys;

/** What each kind of person comes to the console for, from start to end. */
@ResourceLock(Lanes.LAUNCHER)
class DailyJobsIT extends InBrowser {
    private static final String JARGON =
            "(?is).*\\b(tolerance|score|points?|SPF|DMARC|edge|nodes?|policy|scope|API|verdict|entry|inherit\\w*|SpamAssassin)\\b.*";

    @Test
    void aHelpDeskFindsAMissingMessageAndAllowsItsSenderInOneSearchAndThreeClicks() throws IOException {
        Caller billing = admin.withKey(
                admin.api("POST", "/keys", Map.of("name", "Billing panel", "scope", domain, "role", "write"))
                        .json()
                        .path("key")
                        .asText());
        admin.awaitLive(billing.api(
                "POST", "/lists/" + domain + "/entries", Map.of("kind", "block", "pattern", "supplier.example")));
        receive("eva@supplier.example", "Your <b>invoice</b>", 1);
        signIn(admin.newKey("account:" + tenant.accountId(), "write"));

        browser.type("Find a sender, subject or mailbox", "eva@supplier.example" + Keys.ENTER);
        browser.click("Your <b>invoice</b>");
        browser.sees(
                "moved to the Spam folder, because its sender was blocked",
                "@supplier.example in the lists of the domain",
                "set by Billing panel",
                "Today the same would happen");
        browser.click("Allow this sender");
        browser.sees("This would have moved 1 of the last 1 message");
        assertThat(browser.accessibilityFindings()).isEqualTo(List.of());
        browser.photograph("preview");
        browser.click("Save");

        browser.sees(LIVE, "Today it would be different: it would be delivered");
        assertThat(browser.clicks()).isEqualTo(3);
        assertThat(outcome("eva@supplier.example", 9)).isEqualTo("clean allow_entry");
    }

    @Test
    void anOwnerOnAPhoneSignsInBlocksASenderAndMakesTheFilterStricter() throws IOException {
        admin.mailprotector("PUT", "/users/" + tenant.annId() + ".xml", "password=open sesame")
                .expect(200);
        receive("ads@shop.example", "Only today", 2);
        receive("news@paper.example", "Morning news", 4.2);
        browser.screen(380, "light");

        browser.visit(sluice.connection().gateway() + "/");
        browser.type("Email address", tenant.ann());
        browser.type("Password", "guess" + Keys.ENTER);
        plainly("owner-sign-in", "The address or the password is wrong");
        browser.type("Password", "open sesame" + Keys.ENTER);
        plainly("owner-mail", "Recent mail", "Morning news");
        browser.click("Only today");
        plainly("owner-message", "it did not look like spam");
        browser.click("Block this sender");
        plainly("owner-preview", "would have moved 1 of the last 2 messages");
        browser.click("Save");
        browser.sees("It now applies to your mail");
        browser.click("← Recent mail");
        browser.click("Senders");
        plainly("owner-senders", "For your mailbox");
        browser.click("Filter");
        browser.click("Strict");
        plainly("owner-filter", "would have moved 1 of the last 2 messages");
        browser.click("Save");
        browser.sees("Save these settings?");
        browser.click("Save");
        browser.sees("Set here");

        assertThat(List.of(outcome("ads@shop.example", 0), outcome("news@paper.example", 4.2)))
                .containsExactly("spam block_entry", "spam score");
        browser.click("History");
        browser.sees("Blocked ads@shop.example", "by " + tenant.ann());
        browser.go("settings", "mailbox:" + tenant.bob());
        browser.sees("outside the key's scope");
        Caller session = admin.withKey((String) browser.run("return sessionStorage.getItem('sluice.key')"));
        browser.click("Sign out");
        browser.sees("Email address");
        session.api("GET", "/keys/self").expect(401);
    }

    @Test
    void aDomainAdminSeesAllThatAppliesToAMailboxAndWhichMailboxesDiffer() {
        addEntry("account:" + tenant.accountId(), Map.of("kind", "block", "pattern", "shop.example", "enforced", true));
        admin.awaitLive(
                admin.torne("setAddressWhitelist", Map.of("email", tenant.ann(), "emailmask", "news@shop.example")));
        admin.awaitLive(admin.mailprotector(
                "POST", "/users/" + tenant.annId() + "/allow_block_rules.xml", "address=pills.example&type=block"));
        admin.awaitLive(tenant.setTolerance("/user_groups/" + tenant.groupId(), 100, 200));
        signIn(admin.newKey(domain, "write"));

        browser.click("Exceptions");
        assertThat(browser.sees(
                        tenant.ann(),
                        "Possible spam from 2 points, spam above 4, from its group",
                        "1 sender allowed, 1 sender blocked"))
                .doesNotContain(tenant.bob());
        browser.click("Lists of " + tenant.ann());
        browser.sees(
                "through TorneAPI",
                "Overruled",
                "@shop.example is blocked for the account",
                "through Mailprotector’s API");
        for (String entry : List.of("news@shop.example", "pills.example")) {
            browser.click("Remove " + entry);
            browser.loses(entry);
        }
    }

    @Test
    void aHostsAdminSeesThatAllIsWellEditsTheDirectoryAndGivesAccess() {
        signIn(admin);
        browser.sees("All is well", "Spam today", "Mail by day", "Top spam senders", "Recent changes");

        browser.type("Find a sender, subject or mailbox", tenant.domain() + Keys.ENTER);
        // The account has its domain's name.
        browser.click(tenant.domain());
        browser.click("Domains");
        browser.click(tenant.domain());
        browser.click("Mailboxes");
        browser.type("Name", "ann" + Keys.ENTER);
        browser.sees("“Name”", "already in use");
        browser.type("Name", tenant.at("eve") + Keys.ENTER);
        browser.sees(tenant.at("eve"), LIVE);
        browser.choose("Kind", "Alias");
        browser.type("Name", "info");
        browser.type("Leads to", "nobody" + Keys.ENTER);
        assertThat(browser.sees("There is no mailbox")).doesNotContain("Saved");
        browser.type("Leads to", "eve" + Keys.ENTER);
        browser.sees("Leads to " + tenant.at("eve"));
        browser.choose("Kind", "Catch-all");
        browser.type("Leads to", tenant.bob() + Keys.ENTER);
        browser.sees("catch-all", "Leads to " + tenant.bob());
        for (String name : List.of("info", "*", "eve")) {
            browser.click("Remove " + tenant.at(name));
            browser.click("Remove");
            browser.loses(tenant.at(name));
        }
        assertThat(admin.mailprotector("GET", "/domains/" + tenant.domainId() + "/users.xml")
                        .xmlAll("name"))
                .containsExactly("ann", "bob");

        browser.click("Access");
        browser.type("Name", "billing" + Keys.ENTER);
        browser.sees("Copy this key now");
        assertThat(admin.withKey(secret())
                        .api("GET", "/keys/self")
                        .json()
                        .path("scope")
                        .asText())
                .isEqualTo(domain);
        browser.type("Who it is for", "Eve" + Keys.ENTER);
        browser.sees("This link signs in once");
        String link = secret();
        browser.visit(link);
        browser.sees(tenant.domain(), "Mail by day");
        assertThat(browser.run("return location.hash")).isEqualTo("");
        browser.visit(link);
        browser.sees("This sign-in link has been used");
    }

    @Test
    void aCustomerIsSetUpFromNothing() {
        String name = Tenant.unique();
        signIn(admin);
        browser.click("Accounts");
        browser.type("Name", name + Keys.ENTER);
        browser.sees(LIVE);
        browser.type("Search", name);
        browser.click(name);
        browser.click("Domains");
        browser.type("Name", name + "ü.example" + Keys.ENTER);
        browser.click(name + "ü.example");
        browser.click("Mailboxes");
        browser.type("Name", "eve");
        browser.type("Password", "open sesame" + Keys.ENTER);
        assertThat(browser.sees("eve@" + name + "ü.example")).doesNotContain("xn--");
        browser.click("Settings");
        browser.choose("Spam", "Mark its subject");
        browser.click("Save");
        browser.sees("Set here", LIVE);
        assertThat(sluice.edge()
                        .decide(Map.of("recipient", "eve@" + name + "ü.example", "score", 9))
                        .at("/action/type")
                        .asText())
                .isEqualTo("tag_subject");
        admin.raw(
                        "POST",
                        "/api/v1/sessions",
                        Map.of("email", "eve@" + name + "ü.example", "password", "open sesame"),
                        Map.of("Content-Type", Http.JSON))
                .expect(201);
    }

    @Test
    void anOpenLinkIsListedAndWithdrawn() {
        String ticket = admin.api("POST", "/sessions/links", Map.of("scope", ann, "role", "read", "name", "Eve"))
                .json()
                .path("ticket")
                .asText();
        signIn(admin.newKey(domain, "admin"));
        browser.click("Access");
        browser.sees("A link that has not been used");
        browser.click("Withdraw");
        browser.sees("Nobody is signed in");
        admin.raw("POST", "/api/v1/sessions", Map.of("ticket", ticket), Map.of("Content-Type", Http.JSON))
                .expect(401);
    }

    private String secret() {
        return (String) browser.run("return document.querySelector('.notice code').textContent");
    }

    private void plainly(String page, String... texts) throws IOException {
        assertThat(browser.sees(texts)).doesNotMatch(JARGON);
        assertThat(browser.run("return document.documentElement.scrollWidth <= 380"))
                .isEqualTo(true);
        assertThat(browser.accessibilityFindings()).as(page).isEqualTo(List.of());
        browser.photograph(page);
    }
}
