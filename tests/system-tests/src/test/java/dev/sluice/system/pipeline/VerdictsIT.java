package dev.sluice.system.pipeline;

import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.servers.Broker;
import dev.sluice.system.Lanes;
import dev.sluice.system.Launched;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Edge;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Tenant;
import dev.sluice.testkit.Topic;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** From a call through the gateway to a verdict at the edge. Each verdict is asked for once, when its change is live. */
@ResourceLock(Lanes.LAUNCHER)
class VerdictsIT {
    private final Launched sluice = Launched.shared();
    private final Caller admin = sluice.admin();
    private final Edge edge = sluice.edge();
    private final Tenant tenant = Tenant.create(admin);
    private final String ann = "/users/" + tenant.annId();

    @Test
    void eachOfTheThreeApisChangesAVerdict() {
        Map<String, ?> mail = Map.of("recipient", tenant.ann(), "sender", "news@shop.example", "score", 4);
        admin.awaitLive(tenant.setTolerance(ann, 150, 250));
        expect("possible_spam score", mail);
        admin.awaitLive(tenant.add("blacklist", "@shop.example"));
        expect("spam block_entry", mail);
        allowForAnn("news@shop.example");
        expect("clean allow_entry", mail);
        assertThat(admin.api("GET", "/policies/" + tenant.ann()).json())
                .isEqualTo(edge.policy(tenant.ann()).json());
    }

    @Test
    void mailprotectorsRulesDecideAndAreUndone() {
        Reply write = admin.mailprotector(
                        "POST",
                        "/user_groups/" + tenant.groupId() + "/allow_block_rules.xml",
                        "<rules><rule><address>shop.example</address><type>block</type></rule></rules>")
                .expect(200);
        admin.awaitLive(write);
        expect("spam block_entry", from("ads@shop.example"));
        admin.awaitLive(
                admin.api("POST", "/changes/" + write.change() + "/undo").expect(200));
        expect("clean no_score", from("ads@shop.example"));
    }

    @Test
    void discardRulesAndVerifiedEntriesHoldAtTheEdgeAndInExplanations() {
        tenant.add("blacklist", "@bank.example");
        admin.api(
                        "POST",
                        "/lists/mailbox:" + tenant.ann() + "/entries",
                        Map.of("kind", "allow", "pattern", "bank.example", "verified", true))
                .expect(201);
        admin.awaitLive(admin.api("PUT", "/discard/account:" + tenant.accountId(), Map.of("blocked", true))
                .expect(200));
        admin.awaitLive(admin.api("PUT", "/discard/group:" + tenant.groupId(), Map.of("fromScore", 15))
                .expect(200));

        expect("clean allow_entry", from("a@bank.example", "spf", "pass"));
        expect("spam block_entry", from("a@bank.example", "spf", "softfail"));
        assertThat(Stream.of(
                                from("a@bank.example"),
                                from("a@bank.example", "recipient", tenant.bob()),
                                from("a@else.example", "score", 15))
                        .map(mail -> edge.decide(mail).at("/action/type").asText()))
                .containsExactly("to_folder", "discard", "discard");
        assertThat(admin.api("GET", "/policies/" + tenant.ann()).json().path("discard"))
                .isEqualTo(edge.policy(tenant.ann()).json().path("discard"))
                .hasToString("{\"fromScore\":15,\"blocked\":false,\"from\":\"group:" + tenant.groupId() + "\"}");
    }

    @Test
    void aBulkEditIsLiveAsAWholeAndUndoesAsOne() {
        List<String> senders = IntStream.range(0, 5000)
                .mapToObj(n -> "s" + n + "@shop.example")
                .toList();
        Reply edit = admin.rackspace("PUT", tenant.spam("blacklist"), Map.of("addList", String.join(",", senders)));
        admin.awaitLive(edit.expect(200));
        assertThat(edge.policy(tenant.ann()).json().at("/lists/0/block").asInt())
                .isEqualTo(5000);
        admin.awaitLive(admin.api("POST", "/changes/" + edit.change() + "/undo").expect(200));
        expect("clean no_score", from(senders.get(4999)));
        assertThat(edge.policy(tenant.ann()).json().path("lists")).isEmpty();
    }

    @Test
    void aWriteThatAddsItsMailboxIsLiveOnlyWithThatMailbox() {
        for (int n = 0; n < 10; n++) {
            String added = tenant.at("new" + n);
            admin.awaitLive(admin.torne("setAddressWhitelist", Map.of("email", added, "emailmask", "*@bank.example")));
            expect("clean allow_entry", Map.of("recipient", added, "sender", "a@bank.example", "score", 20));
        }
    }

    @Test
    void anEntryAndAThresholdOnOneMailboxBothApply() {
        allowForAnn("friend@shop.example");
        admin.awaitLive(admin.torne(
                "updateSpamAssassinOption",
                Map.of("email", tenant.ann(), "preference", "required_hits", "value", "2")));
        expect("clean allow_entry", from("friend@shop.example", "score", 3));
        expect("spam score", from("other@shop.example", "score", 3));
    }

    @Test
    void anAliasAnAliasDomainATagAndTheCatchAllGetTheRealMailboxsPolicy() {
        String otherName = "alias-" + tenant.domain();
        admin.create(
                "/accounts/" + tenant.accountId() + "/domains.xml",
                "domain",
                Map.of("name", otherName, "parent_id", tenant.domainId()));
        tenant.addUser(Map.of("name", "info", "user_type", "alias", "parent_id", tenant.annId()));
        tenant.addUser(Map.of("name", "*", "user_type", "alias", "parent_id", tenant.annId()));
        allowForAnn("friend@shop.example");
        for (String recipient : List.of(
                tenant.at("info"),
                "ann@" + otherName,
                "info+x@" + otherName,
                tenant.at("Ann+news"),
                tenant.at("anyone"))) {
            eventually(
                    () -> expect("clean allow_entry", Map.of("recipient", recipient, "sender", "friend@shop.example")));
        }
        expect("clean no_score", Map.of("recipient", tenant.bob(), "sender", "friend@shop.example"));
    }

    @Test
    void aNameNeverMatchesAsPartOfALongerOne() {
        tenant.addUser(Map.of("name", "joann"));
        admin.awaitLive(admin.rackspace("POST", tenant.spam("rs", "ann", "blacklist") + "/shop.example"));
        expect("spam block_entry", from("a@shop.example"));
        expect("clean no_score", Map.of("recipient", tenant.at("joann"), "sender", "a@shop.example"));
        expect("clean no_score", from("a@myshop.example"));
        expect("clean no_score", from("a@shop.example.net"));
    }

    @Test
    void aNewsletterIsAllowedByItsHeaderFromUnlessDmarcFails() {
        allowForAnn("news@shop.example");
        Map<String, Object> mail = from("bounce-7@esp.example", "headerFrom", "Shop <news@shop.example>", "score", 20);
        expect("clean allow_entry", mail);
        mail.put("dmarc", "fail");
        expect("spam score", mail);
    }

    @Test
    void oddSendersAndClientsEachGetAVerdict() {
        tenant.add("ipblacklist", "192.0.2.7");
        tenant.add("ipblacklist", "2001:db8::/32");
        admin.awaitLive(tenant.add("blacklist", "ads@shop.example"));
        expect("clean no_score", from(""));
        expect("clean no_score", from("<<@ no\u0000 address@@", "clientIp", "unknown"));
        expect("spam block_entry", from("SRS0=hh=tt=shop.example=ads@forwarder.example"));
        expect("spam block_entry", from("prvs=1234abcdef=ads@shop.example"));
        expect("spam block_entry", from("", "clientIp", "2001:db8::25"));
        expect("spam block_entry", from("", "clientIp", "::ffff:192.0.2.7"));
    }

    @Test
    void aMoveChangesWhatIsInherited() {
        Tenant other = Tenant.create(admin);
        Map<String, ?> toBob = Map.of("recipient", tenant.bob(), "sender", "ads@shop.example", "score", 1);
        other.setTolerance("/accounts/" + other.accountId(), 900, 950);
        admin.api(
                        "POST",
                        "/lists/account:" + other.accountId() + "/entries",
                        Map.of("kind", "allow", "pattern", "@shop.example"))
                .expect(201);
        admin.awaitLive(tenant.setTolerance("/user_groups/" + tenant.groupId(), 10, 10));
        expect("clean score", toBob);

        move("/users/" + tenant.bobId(), "user", Map.of("user_group_id", tenant.groupId()));
        eventually(() -> expect("spam score", toBob));

        move("/domains/" + tenant.domainId(), "domain", Map.of("account_id", other.accountId()));
        eventually(() -> expect("clean allow_entry", toBob));
        eventually(() -> expect("clean score", Map.of("recipient", tenant.at("unlisted"), "score", 17)));
    }

    @Test
    void aDeletePurgesPolicyInEveryServiceAndANewOwnerOfTheNameStartsClean() {
        tenant.setTolerance(ann, 10, 10);
        tenant.add("blacklist", "ads@shop.example");
        admin.rackspace("PUT", tenant.spam("rs", "ann", "settings"), Map.of("filterLevel", "exclusive"))
                .expect(200);
        allowForAnn("friend@shop.example");
        List<String> scopes = List.of("mailbox:" + tenant.annId(), "domain:" + tenant.domainId());
        eventually(() -> assertThat(topicsHolding(scopes)).hasSize(4));

        admin.mailprotector("DELETE", "/accounts/" + tenant.accountId() + ".xml")
                .expect(200);

        eventually(() -> assertThat(edge.outcome(from("ads@shop.example"))).isEqualTo("clean unknown_recipient"));
        eventually(() -> assertThat(topicsHolding(scopes)).isEmpty());
        long account = admin.create("/accounts.xml", "account", Map.of("name", Tenant.unique()));
        long domain = admin.create("/accounts/" + account + "/domains.xml", "domain", Map.of("name", tenant.domain()));
        admin.create("/domains/" + domain + "/users.xml", "user", Map.of("name", "ann"));
        allowForAnn("new@shop.example");
        expect("clean score", from("ads@shop.example", "score", 1));
        expect("spam score", from("friend@shop.example", "score", 20));
    }

    @Test
    void aMailboxThatIsRenamedTwiceKeepsItsPolicyInEveryService() {
        tenant.setTolerance(ann, 100, 100);
        admin.rackspace("POST", tenant.spam("rs", "ann", "blacklist/ads@shop.example"))
                .expect(200);
        admin.rackspace(
                        "PUT",
                        tenant.spam("rs", "ann", "settings"),
                        Map.of("filterLevel", "on", "rsEmail.spamHandling", "delete"))
                .expect(200);
        allowForAnn("friend@shop.example");
        String moved = "a.lee@new." + tenant.domain();

        sync("%1$s,%2$s,\n%2$s,,".formatted(tenant.ann(), tenant.at("anne")));
        sync("%1$s,%3$s,\n%2$s,%3$s,\n%3$s,,true".formatted(tenant.ann(), tenant.at("anne"), moved));

        eventually(() -> {
            expect("spam block_entry", from("ads@shop.example"));
            expect("clean allow_entry", from("friend@shop.example", "score", 20));
            JsonNode decision = edge.decide(Map.of("recipient", moved, "score", 2));
            assertThat(decision.at("/action/type").asText()).isEqualTo("discard");
        });
        eventually(() ->
                assertThat(topicsHolding(List.of("mailbox:" + tenant.annId()))).isEmpty());
        assertThat(new Topic(Broker.at(sluice.connection().kafka()), Topics.EFFECTIVE)
                        .latest()
                        .get("mailbox:" + moved))
                .contains("\"forwards\":true");
    }

    private void sync(String rows) {
        admin.send(
                        "POST",
                        "/api/v1/directory/import?mode=sync&account=" + tenant.accountId(),
                        "address,aliasOf,forwards\n" + rows,
                        "text/csv")
                .expect(200);
    }

    private List<String> topicsHolding(List<String> scopes) {
        Broker broker = Broker.at(sluice.connection().kafka());
        return List.of(Topics.TOLERANCE, Topics.DOMAIN_SPAM, Topics.SPAMASSASSIN, Topics.EFFECTIVE).stream()
                .filter(topic -> new Topic(broker, topic)
                        .latest().entrySet().stream()
                                .filter(record -> topic.equals(Topics.EFFECTIVE)
                                        || record.getValue().contains("\"after\""))
                                .anyMatch(record -> scopes.stream()
                                        .anyMatch(scope -> (record.getKey() + ":").contains(":" + scope + ":"))))
                .toList();
    }

    private void move(String entity, String element, Map<String, ?> fields) {
        admin.mailprotector("POST", entity + "/move.xml", Caller.xml(element, fields))
                .expect(200);
    }

    private void allowForAnn(String mask) {
        admin.awaitLive(admin.torne("setAddressWhitelist", Map.of("email", tenant.ann(), "emailmask", mask))
                .expect(200));
    }

    /** Mail to Ann, with further names and values. */
    private Map<String, Object> from(String sender, Object... more) {
        Map<String, Object> mail = new HashMap<>(Map.of("recipient", tenant.ann(), "sender", sender));
        for (int index = 0; index < more.length; index += 2) {
            mail.put((String) more[index], more[index + 1]);
        }
        return mail;
    }

    /** The edge node's outcome, which the projection's explanation must share. */
    private void expect(String outcome, Map<String, ?> mail) {
        assertThat(edge.outcome(mail)).as("%s", mail).isEqualTo(outcome);
        JsonNode decision = edge.decide(mail);
        JsonNode explanation = admin.api("POST", "/explain", mail).expect(200).json();
        decision.forEachEntry(
                (field, value) -> assertThat(explanation.path(field)).isEqualTo(value));
    }
}
