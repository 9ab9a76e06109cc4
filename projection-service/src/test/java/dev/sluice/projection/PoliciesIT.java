package dev.sluice.projection;

import static dev.sluice.projection.Feed.SLUICE;
import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.equalTo;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.scope.Scope;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Tenant;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@QuarkusTest
class PoliciesIT {
    private static final Caller ADMIN = SLUICE.admin();
    private static final Tenant TENANT = Tenant.create(ADMIN);

    @BeforeAll
    static void configure() {
        Scope domain = Scope.domain(TENANT.domainId());
        TENANT.addUser(Map.of("name", "info", "user_type", "alias", "parent_id", TENANT.annId()));
        TENANT.setTolerance("/user_groups/" + TENANT.groupId(), 200, 350);
        ListEntry removed = Feed.block(domain, "gone@shop.example");
        List<String> patterns = List.of(
                "ads@shop.example",
                "@shop.example",
                "*yacht*",
                "a?n@*.test",
                "*@bü*.example",
                "192.0.2.0/24",
                "203.0.113.7");
        Feed.send(patterns.stream()
                .map(pattern -> Feed.put(domain, Feed.block(domain, pattern)))
                .toList());
        Feed.send(Feed.put(domain, removed), Feed.delete(domain, removed));
        Feed.view();
        eventually(() -> assertThat(
                        ADMIN.api("GET", "/policies/" + TENANT.at("info")).text())
                .contains("350"));
    }

    @Test
    void anAliasShowsItsMailboxsPolicyAndWhereEachPartComesFrom() {
        ADMIN.given("/api/v1/policies/" + TENANT.at("Info+news"))
                .get()
                .then()
                .statusCode(200)
                .body("recipient", equalTo(TENANT.ann()))
                .body("threshold.from", equalTo("group:" + TENANT.groupId()))
                .body("lists.block", contains(7));
    }

    @Test
    void anUnknownDomainHasNoPolicyAndItsMailIsClean() {
        ADMIN.api("GET", "/policies/ann@nowhere.example").expect(404);
        assertThat(explain(Map.of("recipient", "ann@nowhere.example"))
                        .at("/reason/rule")
                        .asText())
                .isEqualTo("unknown_recipient");
    }

    @ParameterizedTest
    @CsvSource({
        "sender,Ads+x@Shop.example,ads@shop.example",
        "sender,gone@shop.example,@shop.example",
        "sender,my YACHT,*yacht*",
        "sender,'ya\tyacht@x.example',*yacht*",
        "headerFrom,Ann <ann@mail.test>,a?n@*.test",
        "sender,a@xn--bcher-kva.example,*@bü*.example",
        "clientIp,::ffff:192.0.2.9,192.0.2.0/24",
        "clientIp,203.0.113.7,203.0.113.7"
    })
    void explainFindsEveryKindOfEntry(String field, String value, String pattern) {
        JsonNode answer = explain(Map.of("recipient", TENANT.bob(), field, value));
        assertThat(answer.at("/reason/pattern").asText()).isEqualTo(pattern);
        assertThat(answer.path("trace").findValuesAsText("outcome")).containsOnlyOnce("won");
    }

    @Test
    void explainingACopyNeedsBothOfItsHostedAddresses() {
        Tenant own = Tenant.create(ADMIN);
        own.addUser(Map.of("name", "team", "user_type", "mailing_list"));
        own.addUser(Map.of("name", "*", "user_type", "alias", "parent_id", own.annId()));
        Feed.view();
        Caller domain = ADMIN.newKey("domain:" + own.domain(), "read");
        Caller ann = ADMIN.newKey("mailbox:" + own.ann(), "read");

        assertThat(copy(domain, own.at("team"), own.ann())
                        .expect(200)
                        .json()
                        .path("mailbox")
                        .asText())
                .isEqualTo(own.ann());
        assertThat(copy(domain, own.at("team"), "root@localhost")
                        .expect(200)
                        .json()
                        .path("mailbox")
                        .asText())
                .isEqualTo(own.at("team"));
        copy(ann, "anyone@nowhere.example", own.ann()).expect(200);
        copy(domain, own.at("team"), TENANT.bob()).expect(403);
        copy(domain, TENANT.bob(), own.ann()).expect(403);
        copy(domain, "anyone@nowhere.example", TENANT.bob()).expect(403);
        copy(ann, own.at("team"), own.ann()).expect(403);
        copy(ann, own.at("away"), "friend@nowhere.example").expect(403);
    }

    private static Reply copy(Caller caller, String recipient, String deliveredTo) {
        return caller.api("POST", "/explain", Map.of("recipient", recipient, "deliveredTo", deliveredTo));
    }

    @Test
    void aBadRequestIsNamedOnlyToAValidKey() {
        assertThat(ADMIN.api("POST", "/explain", "{}").expect(400).text()).contains("recipient is missing");
        ADMIN.withKey("no.suchKey").api("POST", "/explain", "{").expect(401);
    }

    private static JsonNode explain(Map<String, String> mail) {
        return ADMIN.api("POST", "/explain", mail).expect(200).json();
    }
}
