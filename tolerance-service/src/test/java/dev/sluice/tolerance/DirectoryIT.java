package dev.sluice.tolerance;

import static dev.sluice.launcher.process.Component.TOLERANCE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.Source;
import dev.sluice.events.input.InputEvent;
import dev.sluice.events.topic.Topics;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Tenant;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class DirectoryIT extends ServiceIT {
    @Test
    void creationAnswersWithTheEntityAndItsLocation() {
        Reply made = send(
                        "POST",
                        domain + "/users.xml",
                        "user",
                        Map.of("name", " Eve ", "first_name", "Ève <b>", "password", "open sesame"))
                .expect(201);
        assertThat(made.header("Location")).isEqualTo("/users/" + made.xml("id") + ".xml");
        assertThat(get(made.header("Location")).text())
                .isEqualTo(made.text())
                .contains(
                        "<id type=\"integer\">",
                        "<name>eve</name>",
                        "<user_type>user</user_type>",
                        "<created_at type=\"datetime\">",
                        "Ève &lt;b&gt;",
                        "<mailbox_type>standard<")
                .containsPattern("<parent_id (type=\"integer\" nil=\"true\"|nil=\"true\" type=\"integer\")")
                .doesNotContain("password", "sesame");
    }

    @Test
    void collectionsAreArrays() {
        assertThat(get(domain + "/user_groups.xml").text()).contains("<user-groups type=\"array\">", "<user_group>");
        assertThat(get(account + "/domains").xmlAll("name")).containsExactly(tenant.domain());
        assertThat(get(group + "/users.xml").xmlAll("name")).containsExactly("ann");
        assertThat(get("/domains.xml?filter_field=name&filter_value="
                                + tenant.domain().toUpperCase(Locale.ROOT))
                        .xmlAll("id"))
                .containsExactly("" + tenant.domainId());
        assertThat(get("/accounts?filter_field=id&filter_value=" + tenant.accountId())
                        .xmlAll("account_status"))
                .containsExactly("active");
    }

    @Test
    void aKeyListsOnlyWhatItReaches() {
        Caller ofAccount = admin.newKey("account:" + tenant.accountId(), "read");
        Caller ofDomain = admin.newKey("domain:" + tenant.domain(), "read");
        Caller ofMailbox = admin.newKey("mailbox:" + tenant.ann(), "read");
        Tenant.create(admin);
        assertThat(Stream.of(ofAccount, ofDomain, ofMailbox)
                        .map(key -> key.mailprotector("GET", "/accounts.xml")
                                .xmlAll("id")
                                .size()))
                .containsExactly(1, 0, 0);
        assertThat(Stream.of(ofAccount, ofDomain, ofMailbox)
                        .map(key -> key.mailprotector("GET", "/domains.xml")
                                .xmlAll("id")
                                .size()))
                .containsExactly(1, 1, 0);
    }

    @Test
    void collectionsPageFilterAndSort() {
        String rows = IntStream.range(10, 70)
                .mapToObj(n -> tenant.at("joann" + n))
                .collect(Collectors.joining("\n", "address\n", ""));
        admin.send("POST", "/api/v1/directory/import", rows, "text/csv").expect(200);
        assertThat(names("")).hasSize(50).startsWith("ann", "bob");
        assertThat(names("all=true")).hasSize(62);
        assertThat(names("sort_column=name&sort_dir=DESC&offset=1&limit=2")).containsExactly("joann68", "joann67");
        assertThat(names("filter_field=name&filter_value=Ann")).containsExactly("ann");
        assertThat(names("filter_value=OB")).containsExactly("bob");
        assertThat(names("filter_field=user_group_id&filter_value=" + tenant.groupId()))
                .containsExactly("ann");
        assertThat(names("search=NN69")).containsExactly("joann69");
        for (String bad : List.of(
                "sort_column=password_hash",
                "filter_field=password&filter_value=x",
                "filter_field=created_at&filter_value=x",
                "limit=0",
                "offset=-1",
                "sort_dir=up",
                "filter_field=name")) {
            assertThat(admin.mailprotector("GET", domain + "/users.xml?" + bad)
                            .expect(422)
                            .xml("error"))
                    .contains(bad.substring(0, bad.indexOf('=')));
        }
    }

    @Test
    void aNameInUseIs422() {
        send("POST", "/accounts.xml", "account", Map.of("name", tenant.domain()))
                .expect(422);
        send(
                        "POST",
                        account + "/domains.xml",
                        "domain",
                        Map.of("name", tenant.domain().toUpperCase(Locale.ROOT) + "."))
                .expect(422);
        send("POST", domain + "/user_groups.xml", "user_group", Map.of("name", "sales"))
                .expect(422);
        send("POST", domain + "/users.xml", "user", Map.of("name", "ANN")).expect(422);
    }

    @Test
    void anAccountIdIsNeverUsedTwice() {
        long next = tenant.accountId() + 1;
        Map<String, Object> numbered = Map.of("id", next, "name", Tenant.unique());
        assertThat(admin.create("/accounts.xml", "account", numbered)).isEqualTo(next);
        admin.mailprotector("DELETE", "/accounts/" + next + ".xml").expect(200);
        assertThat(send("POST", "/accounts.xml", "account", numbered)
                        .expect(422)
                        .xml("error"))
                .contains("never reused");
        assertThat(Tenant.create(admin).accountId()).isGreaterThan(next);
    }

    @Test
    void anEditKeepsWhatItLeavesOutAndNeverRenamesAnAddress() {
        admin.send("PUT", ann, "user[first_name]=Ann&user[mailbox_type]=Exchange", Http.FORM)
                .expect(200);
        send("PUT", ann + ".xml", "user", Map.of("name", "ann", "last_name", "Lee"))
                .expect(200);
        assertThat(get(ann + ".xml").text()).contains(">Ann<", ">Lee<", ">exchange<", ">" + tenant.groupId() + "<");
        send("PUT", ann + ".xml", "user", Map.of("name", "anne")).expect(422);
        send("PUT", ann + ".xml", "user", Map.of("user_type", "alias", "parent_id", tenant.bobId()))
                .expect(422);
        send("PUT", domain + ".xml", "domain", Map.of("name", "other.example")).expect(422);
        assertThat(send("PUT", group + ".xml", "user_group", Map.of("name", "Support"))
                        .expect(200)
                        .xml("name"))
                .isEqualTo("Support");
        send("PUT", account + ".xml", "account", Map.of("account_status", "suspended"))
                .expect(200);
        assertThat(get(account + ".xml").xml("account_status")).isEqualTo("suspended");
    }

    @Test
    void anAliasPointsAtARealTargetInItsOwnAccount() {
        Tenant other = Tenant.create(admin);
        long alias = tenant.addUser(Map.of("name", "sales", "user_type", "alias", "parent_id", tenant.annId()));
        for (long target : List.of(other.annId(), alias, 999_999_999L)) {
            assertThat(send("POST", domain + "/users.xml", "user", Map.of("name", "spy", "parent_id", target))
                            .expect(422)
                            .xml("error"))
                    .contains("parent_id");
        }
        send("POST", domain + "/users.xml", "user", Map.of("name", "*")).expect(422);
        send(
                        "POST",
                        account + "/domains.xml",
                        "domain",
                        Map.of("name", "x" + tenant.domain(), "parent_id", other.domainId()))
                .expect(422);
        assertThat(send("PUT", "/users/" + alias + ".xml", "user", Map.of("parent_id", tenant.bobId()))
                        .expect(200)
                        .xml("parent_id"))
                .isEqualTo("" + tenant.bobId());
    }

    @Test
    void aUsersMoveChangesWhatItInherits() {
        tenant.setTolerance(group, 10, 10);
        admin.mailprotector("POST", bob + "/move.xml", "<user_group_id>" + tenant.groupId() + "</user_group_id>")
                .expect(200);
        assertThat(origin(bob)).startsWith("UserGroup");
        send(
                        "PUT",
                        bob + "/move.xml",
                        "user",
                        Map.of("user_group_id", Tenant.create(admin).groupId()))
                .expect(422);
        admin.newKey("mailbox:" + tenant.bob(), "admin")
                .mailprotector("PUT", bob + "/move.xml", "<user><user_group_id/></user>")
                .expect(403);
        admin.mailprotector("PUT", bob + "/move.xml", "<user_group_id nil=\"true\"/>")
                .expect(200);
        assertThat(origin(bob)).startsWith("Provider");
    }

    @Test
    void aDomainsMoveTakesItsAliasesAndRevokesItsKeys() {
        Tenant other = Tenant.create(admin);
        other.setTolerance("/accounts/" + other.accountId(), 900, 950);
        long twin = admin.create(
                account + "/domains.xml",
                "domain",
                Map.of("name", "twin" + tenant.domain(), "parent_id", tenant.domainId()));
        Caller annsKey = admin.newKey("mailbox:" + tenant.ann(), "read");
        Map<String, Long> move = Map.of("account_id", other.accountId());
        admin.newKey("account:" + tenant.accountId(), "admin")
                .mailprotector("POST", domain + "/move.xml", Caller.xml("domain", move))
                .expect(403);
        send("POST", "/domains/" + twin + "/move.xml", "domain", move).expect(422);
        send("POST", domain + "/move.xml", "domain", move).expect(200);
        assertThat(origin(bob)).isEqualTo("Account %d: 900", other.accountId());
        assertThat(get("/domains/" + twin + ".xml").xml("account_id")).isEqualTo("" + other.accountId());
        annsKey.mailprotector("GET", ann + ".xml").expect(401);
    }

    @Test
    void aMoveIsRefusedWhileAnAliasWouldCrossAccounts() {
        long second = admin.create(account + "/domains.xml", "domain", Map.of("name", "second" + tenant.domain()));
        admin.create("/domains/" + second + "/users.xml", "user", Map.of("name", "info", "parent_id", tenant.annId()));
        Map<String, Long> move = Map.of("account_id", Tenant.create(admin).accountId());
        for (String moved : List.of(domain, "/domains/" + second)) {
            assertThat(send("POST", moved + "/move.xml", "domain", move)
                            .expect(422)
                            .xml("error"))
                    .contains("info@second");
        }
    }

    @Test
    void deletingAGroupKeepsItsUsers() {
        tenant.setTolerance(group, 10, 10);
        admin.mailprotector("DELETE", group + ".xml").expect(200);
        assertThat(get(ann + ".xml").xml("user_group_id")).isEmpty();
        assertThat(origin(ann)).startsWith("Provider");
    }

    @Test
    void aDeleteCascadesAndAnnouncesEachItemAndItsPolicy() {
        long second = admin.create(account + "/domains.xml", "domain", Map.of("name", "second" + tenant.domain()));
        long alias = admin.create(
                "/domains/" + second + "/users.xml", "user", Map.of("name", "info", "parent_id", tenant.annId()));
        Caller key = admin.newKey("mailbox:" + tenant.ann(), "read");
        tenant.setTolerance(ann, 1, 2);
        Reply deleted = admin.mailprotector("DELETE", domain + ".xml").expect(200);
        assertThat(events(Topics.DIRECTORY, deleted))
                .allMatch(event -> event.after() == null)
                .extracting(InputEvent::key)
                .containsExactlyInAnyOrder(
                        "domain:" + tenant.domainId(),
                        "group:" + tenant.groupId(),
                        "mailbox:" + tenant.annId(),
                        "mailbox:" + tenant.bobId(),
                        "mailbox:" + alias);
        assertThat(events(Topics.policy(Source.TOLERANCE), deleted))
                .extracting(InputEvent::key)
                .containsExactly("settings:mailbox:" + tenant.annId());
        admin.mailprotector("GET", "/users/" + alias + ".xml").expect(404);
        key.mailprotector("GET", ann + ".xml").expect(401);
    }

    @Test
    void onlyAnAdminEditsTheDirectoryAndOnlyTheProviderAddsADomain() {
        String eve = Caller.xml("user", Map.of("name", "eve"));
        admin.newKey("account:" + tenant.accountId(), "write")
                .mailprotector("POST", domain + "/users.xml", eve)
                .expect(403);
        Caller owner = admin.newKey("account:" + tenant.accountId(), "admin");
        owner.mailprotector("POST", domain + "/users.xml", eve).expect(201);
        owner.mailprotector("POST", "/accounts.xml", Caller.xml("account", Map.of("name", Tenant.unique())))
                .expect(403);
        String newDomain = Caller.xml("domain", Map.of("name", "x" + tenant.domain()));
        owner.mailprotector("POST", account + "/domains.xml", newDomain).expect(403);
        try (Running lenient = DEPLOYMENT
                .replica(TOLERANCE, Map.of("SLUICE_ACCOUNTS_ADD_DOMAINS", "true"))
                .start()) {
            owner.at(lenient.url())
                    .mailprotector("POST", account + "/domains.xml", newDomain)
                    .expect(201);
        }
    }

    private List<String> names(String query) {
        return get(domain + "/users.xml?" + query).xmlAll("name");
    }

    @Test
    void aDomainWithNoAccountInItsPathGoesToItsParentsAccount() {
        Reply alias = send(
                "POST",
                "/domains.xml",
                "domain",
                Map.of("name", Tenant.unique() + ".example", "parent_id", tenant.domainId()));
        assertThat(alias.expect(201).xml("account_id")).isEqualTo(String.valueOf(tenant.accountId()));

        Reply homeless = send("POST", "/domains.xml", "domain", Map.of("name", Tenant.unique() + ".example"));
        assertThat(homeless.expect(422).text()).contains("account_id or parent_id");
        // It finds the key's own account, and there meets the rule on who may add a domain.
        assertThat(admin.newKey("account:" + tenant.accountId(), "admin")
                        .mailprotector("POST", "/domains.xml", "domain[name]=" + Tenant.unique() + ".example")
                        .expect(403)
                        .text())
                .contains("Only a provider key");
    }
}
