package dev.sluice.system.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.system.Lanes;
import dev.sluice.system.Launched;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Tenant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** What holds for a scope, over all scopes and APIs. */
@ResourceLock(Lanes.LAUNCHER)
class EffectiveIT {
    private final Caller admin = Launched.shared().admin();
    private final Tenant tenant = Tenant.create(admin);
    private final String domain = "domain:" + tenant.domain();
    private final String ann = "mailbox:" + tenant.ann();

    @Test
    void anEntryIsOverruledOnlyByOneThatTakesAllItsSenders() {
        String mark = Tenant.unique();
        add("account:" + tenant.accountId(), "block", "*." + mark + ".example", true);
        add(domain, "block", mark + ".test", false);
        add(domain, "block", "a@" + mark + ".org", false);
        admin.awaitLive(admin.torne(
                "setAddressWhitelist", Map.of("email", tenant.ann(), "emailmask", "*@mail." + mark + ".example")));
        admin.awaitLive(admin.mailprotector(
                "POST",
                "/user_groups/" + tenant.groupId() + "/allow_block_rules.xml",
                "address=" + mark + ".org&type=allow"));
        add(ann, "allow", "a@" + mark + ".test", false);

        assertThat(all(
                        "/effective/" + ann + "/entries?search=" + mark + "&",
                        "entries",
                        entry -> "%s %s %s"
                                .formatted(
                                        entry.path("source").asText(),
                                        entry.path("pattern").asText(),
                                        entry.at("/overruledBy/pattern").asText("-"))
                                .replace(mark, "x")))
                .containsExactly(
                        "domain-spam a@x.test -",
                        "spamassassin @mail.x.example *@*.x.example",
                        "tolerance @x.org -",
                        "domain-spam @x.test -",
                        "domain-spam a@x.org @x.org",
                        "domain-spam *@*.x.example -");
    }

    @Test
    void aRangeIsOverruledByAWiderOneAndNotByAPartOfIt() {
        add(domain, "block", "198.18.0.0/24", false);
        add(domain, "block", "198.18.1.0/25", false);
        add(ann, "allow", "198.18.0.0/28", false);
        add(ann, "allow", "198.18.1.0/24", false);

        assertThat(all(
                        "/effective/" + ann + "/entries?search=198.18.&",
                        "entries",
                        entry -> entry.at("/overruledBy/pattern").asText()))
                .containsExactly("", "", "", "198.18.1.0/24");
    }

    @Test
    void theExceptionsAreTheMailboxesWithSettingsOrEntriesOfTheirOwnOrOfTheirGroup() {
        tenant.addUser(Map.of("name", "info", "user_type", "alias", "parent_id", tenant.annId()));
        tenant.addUser(Map.of("name", "plain"));
        admin.awaitLive(tenant.setTolerance("/domains/" + tenant.domainId(), 100, 200));
        assertThat(exceptions()).isEmpty();

        add("group:" + tenant.groupId(), "block", "shop.example", false);
        add("mailbox:" + tenant.at("cat"), "block", "shop.example", false);
        admin.awaitLive(tenant.setTolerance("/users/" + tenant.bobId(), 300, 400));

        assertThat(exceptions()).containsExactly(tenant.ann(), tenant.bob(), tenant.at("cat"));
        admin.api("GET", "/effective/" + ann + "/exceptions").expect(400);
    }

    private List<String> exceptions() {
        return all(
                "/effective/" + domain + "/exceptions?",
                "mailboxes",
                policy -> policy.path("recipient").asText());
    }

    /** In pages of two. */
    private List<String> all(String path, String field, Function<JsonNode, String> shown) {
        List<String> rows = new ArrayList<>();
        for (String after = ""; after != null; ) {
            JsonNode page = admin.api("GET", path + "limit=2&after=" + Http.encode(after))
                    .expect(200)
                    .json();
            page.path(field).forEach(row -> rows.add(shown.apply(row)));
            after = page.path("next").textValue();
        }
        return rows;
    }

    private void add(String scope, String kind, String pattern, boolean enforced) {
        admin.awaitLive(admin.api(
                        "POST",
                        "/lists/" + scope + "/entries",
                        Map.of("kind", kind, "pattern", pattern, "enforced", enforced))
                .expect(201));
    }
}
