package dev.sluice.system.pipeline;

import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.system.Lanes;
import dev.sluice.system.Launched;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Tenant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Settings, list edits and the directory in Sluice's own API, across the services that serve them. */
@ResourceLock(Lanes.LAUNCHER)
class OwnApiIT {
    private final Caller admin = Launched.shared().admin();
    private final Tenant tenant = Tenant.create(admin);
    private final String domain = "domain:" + tenant.domain();
    private final String ann = "mailbox:" + tenant.ann();

    @Test
    void thresholdsAreMailprotectorsToleranceInPoints() {
        admin.api("PATCH", "/thresholds/" + domain, "{\"possibleFrom\": 3, \"spamAbove\": null}")
                .expect(200);
        assertThat(admin.mailprotector("GET", "/users/" + tenant.annId() + "/spam_tolerance.xml")
                        .xml("possible_spam_min_score"))
                .isEqualTo("150");
        assertThat(admin.api("GET", "/thresholds/" + ann).text())
                .contains("\"own\":false", "\"from\":\"" + domain, "\"spamAbove\":null");
        assertThat(admin.api("PATCH", "/thresholds/" + ann, Map.of("spamabov", 6))
                        .expect(400)
                        .text())
                .contains("spamAbove");
    }

    @Test
    void aPatchKeepsWhatItDoesNotNameAndADryRunKeepsAll() {
        String path = "/handling/" + ann;
        admin.api("PATCH", path, Map.of("folderCleaner", Map.of("days", 30))).expect(200);
        assertThat(admin.api("PATCH", path + "?dryRun=true", Map.of("spam", "delete"))
                        .expect(200)
                        .header("X-Sluice-Change"))
                .isEmpty();
        assertThat(admin.api("PATCH", path, Map.of("filterLevel", "off"))
                        .json()
                        .at("/folderCleaner/days")
                        .asInt())
                .isEqualTo(30);
        assertThat(admin.api("PATCH", path, "{\"folderCleaner\": null}").json().has("folderCleaner"))
                .isFalse();
        assertThat(admin.api("PATCH", path, Map.of("spam", "toAddress", "to", tenant.at("ann+spam")))
                        .expect(400)
                        .text())
                .contains("own address");
    }

    @Test
    void anExchangeMailboxStaysOne() {
        tenant.addUser(Map.of("name", "eve", "mailbox_type", "exchange"));
        String path = "/handling/mailbox:" + tenant.at("eve");
        admin.api("PATCH", path, Map.of("spam", "delete")).expect(400);
        assertThat(admin.api("PATCH", path, Map.of("filterLevel", "exclusive"))
                        .expect(200)
                        .json()
                        .path("exchange")
                        .asBoolean())
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "thresholds,PATCH,spamAbove,7",
        "handling,PATCH,spam,delete",
        "preferences,PATCH,use_bayes,0",
        "discard,PUT,fromScore,15"
    })
    void aWriteWithAnOldTagIsRefusedAndOneToATypoAddsNoMailbox(
            String route, String method, String field, String value) {
        String path = "/api/v1/" + route + "/" + ann;
        Map<String, String> seen = Map.of(
                "Authorization",
                "Bearer " + admin.key(),
                "If-Match",
                admin.send("GET", path, null, Http.JSON).header("ETag"));
        admin.raw(method, path, field + "=" + value, seen).expect(200);
        admin.raw("DELETE", path, null, seen).expect(412);
        String typo = "/" + route + "/mailbox:" + tenant.at("anne") + "?addMailbox=";
        admin.api(method, typo + "false", Map.of(field, value)).expect(404);
        admin.api(method, typo + "true&dryRun=true", Map.of(field, value)).expect(200);
        assertThat(admin.api("GET", "/directory/scopes/mailbox:" + tenant.at("anne"))
                        .json()
                        .path("listed")
                        .asBoolean())
                .isFalse();
        assertThat(admin.api(method, typo + "true", Map.of(field, value))
                        .expect(200)
                        .json()
                        .path("own")
                        .asBoolean())
                .isTrue();
    }

    @Test
    void aListEditIsAllOrNothing() {
        String path = "/lists/" + domain + "/edit";
        tenant.add("blacklist", "old.example");
        String old = admin.api("GET", "/lists/" + domain + "/entries")
                .json()
                .at("/entries/0/id")
                .asText();
        assertThat(admin.api(
                                "POST",
                                path,
                                Map.of(
                                        "kind",
                                        "allow",
                                        "text",
                                        "a@x.example, joe.smith @bigmail.example, abc",
                                        "remove",
                                        List.of(old)))
                        .expect(422)
                        .json()
                        .findValuesAsText("text"))
                .containsExactly("joe.smith @bigmail.example", "abc");
        admin.api("POST", path, Map.of("kind", "allow", "text", "a@x.example", "remove", List.of(old, 0)))
                .expect(422);
        assertThat(admin.api(
                                "POST",
                                path,
                                Map.of("kind", "allow", "text", "Lee, Ann <a@x.example>", "remove", List.of(old)))
                        .expect(200)
                        .json()
                        .findValuesAsText("pattern"))
                .containsExactly("a@x.example", "@old.example");
    }

    @Test
    void anAliasIsEditedAndDeletedAsItself() {
        String alias = "/directory/scopes/mailbox:" + tenant.at("info");
        String otherName = Tenant.unique() + ".example";
        admin.api("POST", "/directory/domains", Map.of("name", otherName, "aliasOf", tenant.domain()))
                .expect(201);
        admin.api("POST", "/directory/mailboxes", Map.of("address", tenant.at("info"), "aliasOf", "ann"))
                .expect(201);
        admin.api("POST", "/directory/mailboxes", Map.of("address", tenant.at("info")))
                .expect(409);
        assertThat(admin.api("PATCH", alias, Map.of("aliasOf", tenant.bob()))
                        .expect(200)
                        .json()
                        .path("aliasOf")
                        .asText())
                .isEqualTo(tenant.bob());
        admin.newKey("mailbox:" + tenant.bob(), "admin").api("DELETE", alias).expect(403);
        admin.api("DELETE", "/directory/scopes/mailbox:ann@" + otherName).expect(404);
        admin.api("DELETE", "/directory/scopes/mailbox:" + tenant.at("ann+tag")).expect(404);
        admin.api("DELETE", alias).expect(204);
        admin.api("DELETE", "/directory/scopes/domain:" + otherName).expect(204);
        assertThat(admin.api("GET", "/directory/scopes/" + domain + "/items")
                        .json()
                        .findValuesAsText("name"))
                .containsExactly("Sales", tenant.ann(), tenant.bob());
    }

    @Test
    void aDomainMovesAndAMailboxChangesItsGroupAndPassword() {
        String name = Tenant.unique();
        String account = admin.api("POST", "/directory/accounts", Map.of("name", name))
                .expect(201)
                .json()
                .path("scope")
                .asText();
        admin.api("PATCH", "/directory/scopes/" + domain, Map.of("account", name))
                .expect(200);
        admin.api(
                        "PATCH",
                        "/directory/scopes/mailbox:" + tenant.bob(),
                        Map.of("group", "sales", "password", " two words "))
                .expect(200);
        assertThat(admin.api("GET", "/directory/scopes/mailbox:" + tenant.bob())
                        .json()
                        .path("above")
                        .findValuesAsText("scope"))
                .containsExactly("provider", account, domain, "group:" + tenant.groupId());
        admin.raw(
                        "POST",
                        "/api/v1/sessions",
                        Map.of("email", tenant.bob(), "password", " two words "),
                        Map.of("Content-Type", Http.JSON))
                .expect(201);
    }

    @Test
    void theSettingsOfEachLevelSayWhereTheyComeFrom() {
        String account = "account:" + tenant.accountId();
        admin.awaitLive(admin.api("PUT", "/discard/" + account, Map.of("fromScore", 15)));
        for (String scope : List.of(account, domain, "group:" + tenant.groupId(), ann)) {
            eventually(() -> assertThat(admin.api("GET", "/effective/" + scope + "/settings")
                            .json()
                            .at("/discard/from")
                            .asText())
                    .isEqualTo(account));
        }
        assertThat(admin.api("GET", "/effective/provider/settings")
                        .expect(200)
                        .json()
                        .has("discard"))
                .isFalse();
    }

    @Test
    void aSavedMessageIsExplainedForItsFirstRecipientWithinReach() {
        admin.awaitLive(tenant.add("ipblacklist", "192.0.2.7"));
        String saved =
                "Received: from x ([192.0.2.7]) by mx\nFrom: a@shop.example\nTo: ann@example.com, other@unknown.example\nCc: %s\n\nHello"
                        .formatted(tenant.bob());
        JsonNode answer = admin.newKey(domain, "read")
                .send("POST", "/api/v1/explain/message", saved, "message/rfc822")
                .expect(200)
                .json();
        assertThat(List.of(
                        answer.path("mailbox").asText(),
                        answer.at("/reason/rule").asText()))
                .containsExactly(tenant.bob(), "block_entry");
    }
}
