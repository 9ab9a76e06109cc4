package dev.sluice.tolerance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.input.InputEvent;
import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.process.Component;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Tenant;
import io.quarkus.test.junit.QuarkusTest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** {@code mode=sync}, and directories in other products' formats. In a file, {@code D} stands for the tenant's domain. */
@QuarkusTest
class SyncIT extends ServiceIT {
    private static final String SYNC = "?mode=sync";

    @Test
    void aSyncAddsRegroupsRetargetsAndRemovesAndThenHasNothingToPublish() {
        tenant.setTolerance(bob, 100, 100);
        load("", "address,aliasOf\ncat@D,\ninfo@D,ann@D\nold@D,cat@D").expect(200);
        String file = "address,group,aliasOf,type\nann@D,,,\nbob@D,Sales,,\ninfo@D,,bob@D,\nall@D,,,mailing_list";
        assertThat(counts(load(SYNC + "&dryRun=true", file))).isEqualTo("+1 ~3 =0 -2");
        Reply synced = load(SYNC, file);
        assertThat(counts(synced)).isEqualTo("+1 ~3 =0 -2");
        assertThat(events(Topics.DIRECTORY, synced))
                .map(InputEvent::key)
                .hasSize(6)
                .doesNotHaveDuplicates();
        assertThat(names()).containsExactly("all", "ann", "bob", "info>bob");
        assertThat(get(group + "/users.xml").xmlAll("name")).containsExactly("bob");
        assertThat(origin(bob)).endsWith(": 100");

        Reply again = load(SYNC, file);
        assertThat(counts(again)).isEqualTo("+0 ~0 =4 -0");
        assertThat(again.header("X-Sluice-Change")).isEmpty();
        assertThat(DEPLOYMENT.process(Component.TOLERANCE).metric("sluice_directory_syncs_total{outcome=\"unchanged\""))
                .isPositive();
    }

    @Test
    void aSyncLeavesAloneWhatTheFileDoesNotMention() {
        load("?account=" + tenant.accountId(), "address,aliasOf\neve@second.D,\ntwin.D,D")
                .expect(200);
        assertThat(counts(load(SYNC, "address\nann@D\nbob@D"))).isEqualTo("+0 ~0 =2 -0");
        assertThat(get(group + "/users.xml").xmlAll("name")).containsExactly("ann");
        assertThat(counts(load(SYNC, "address,aliasOf\ntwin.D,second.D"))).isEqualTo("+0 ~1 =0 -0");
        assertThat(admin.api("GET", "/directory/scopes/mailbox:eve@twin." + tenant.domain())
                        .json()
                        .path("name")
                        .asText())
                .isEqualTo("eve@second." + tenant.domain());
        assertThat(counts(load(SYNC, "address\nsecond.D"))).isEqualTo("+0 ~0 =1 -1");
        assertThat(get(account + "/domains.xml").xmlAll("name")).hasSize(3);
    }

    @Test
    void aLargeLossInOneDomainOrInAllTogetherNeedsForce() {
        String account = "&account=" + tenant.accountId();
        load(SYNC + account, "address\n" + users("a.D", 100) + users("b.D", 7)).expect(200);
        assertThat(load(SYNC, "address\n" + users("a.D", 100) + users("b.D", 1))
                        .expect(409)
                        .text())
                .contains("6 of the 7", "b." + tenant.domain());
        load(SYNC + "&dryRun=true", "address\nnew@a.D\n" + users("a.D", 89)).expect(409);
        assertThat(counts(load(SYNC + "&dryRun=true", "address\n" + users("a.D", 90))))
                .endsWith("-10");
        String both = "address\n" + users("a.D", 90) + users("b.D", 2);
        assertThat(load(SYNC, both).expect(409).text()).contains("15 of the 107");
        assertThat(counts(load(SYNC + "&force=true", both))).isEqualTo("+0 ~0 =92 -15");
    }

    @Test
    void aRemovedMailboxTakesItsAliasesInOtherDomainsAndItsKeysAlong() {
        load("?account=" + tenant.accountId(), "address,aliasOf\nbob@second.D,bob@D")
                .expect(200);
        Caller bobs = admin.newKey("mailbox:" + tenant.bob(), "read");
        Reply synced = load(SYNC, "address\nann@D");
        assertThat(synced.json().path("removedNames"))
                .map(JsonNode::asText)
                .containsExactly(tenant.bob(), "bob@second." + tenant.domain());
        assertThat(events(Topics.DIRECTORY, synced)).hasSize(2);
        bobs.api("GET", "/keys/self").expect(401);
    }

    @Test
    void aFileOfTooManyLinesIsRefusedThoughTheyRepeat() {
        assertThat(load("", "address" + "\na.example".repeat(2_097_152))
                        .expect(413)
                        .text())
                .contains("2097152 lines");
    }

    @Test
    void aFileWithProblemsRemovesNothingEvenWhenTheyAreSkipped() {
        String file = "address,aliasOf\ncat@D,\nbob at D,\nann@D,cat@D\nlost@new.D,";
        load(SYNC, file).expect(422);
        Reply loaded = load(SYNC + "&skipProblems=true", file);
        assertThat(counts(loaded)).isEqualTo("+1 ~0 =0 -0");
        assertThat(lines(loaded, "problems")).containsExactly("3", "5");
        assertThat(lines(loaded, "skipped")).containsExactly("4");
        assertThat(names()).containsExactly("ann", "bob", "cat");
    }

    @Test
    void twoRowsThatDisagreeAreNamedTogether() {
        String file = """
                address,group,aliasOf
                info@D,,ann@D
                ann@D,Sales,
                bob@D,,
                info@D,,bob@D
                eve@D,,ann@D
                eve@D,,
                joe@D,Sales,
                joe@D,Support,
                JOE@D,sales,
                """;
        for (String query : List.of("", SYNC)) {
            assertThat(load(query, file).expect(422).json().findValuesAsText("message"))
                    .map(message -> message.substring(0, message.indexOf(" disagree")))
                    .containsExactly("Lines 2 and 5", "Lines 6 and 7", "Lines 8 and 9");
        }
    }

    @Test
    void aSyncStaysWithinItsKeysScopeAndTellsNothingOfOtherTenants() {
        Tenant other = Tenant.create(admin);
        Caller owner = admin.newKey("domain:" + tenant.domain(), "admin");
        String path = "/api/v1/directory/import?mode=sync&force=true&skipProblems=true";
        owner.send("POST", path, "address\n" + other.domain(), "text/csv").expect(403);
        String file = "address,aliasOf\n%s,\n%s,%s\n%s,%s"
                .formatted(tenant.ann(), tenant.at("a"), other.ann(), tenant.at("b"), other.at("nobody"));
        owner.send("POST", path, file, "text/csv").expect(200);
        assertThat(names())
                .as("forwarders, which say nothing of what exists there")
                .containsExactly("a", "ann", "b");
        assertThat(get("/domains/" + other.domainId() + "/users.xml").xmlAll("name"))
                .containsExactly("ann", "bob");
    }

    @Test
    void aVirtualMapGivesAliasesListsAndCatchAllsAndSparesUsers() {
        String map = """
                D               anything
                # Asked for by <eve@D>
                sales@D         info@D
                info@D          ann@D   # was bob@D
                @D              bob@D
                staff@D         ann@D,
                                eve@else.example
                ann@D           ann@D, ann@else.example
                away@D          eve@else.example
                cron@D          root
                @twin.D         @D
                email\tann@D
                orders@D        ann+orders@D
                """;
        Reply loaded = load("", map);
        assertThat(lines(loaded, "skipped")).containsExactly("1", "10", "12");
        assertThat(names())
                .containsExactly("*>bob", "ann", "away", "bob", "info>ann", "orders>ann", "sales>ann", "staff");
        assertThat(List.of("staff", "away"))
                .map(name -> get(domain + "/users.xml?filter_field=name&filter_value=" + name)
                        .xml("user_type"))
                .containsOnly("mailing_list");
        assertThat(lines(load("", "bob@D bob@else.example"), "warnings")).containsExactly("1");
        assertThat(counts(load(SYNC, map))).endsWith("~0 =8 -0");
        load(SYNC, "info@D bob@D").expect(200);
        assertThat(names()).containsExactly("ann", "bob", "info>bob");
    }

    @Test
    void otherProductsTablesAreReadByTheirColumns() {
        for (String file : List.of(
                "Address,User Name,Display Name\nSt.Pauli,cat@D,Cat\n,dan@D,Dan",
                "Last Name [Required];Email Address [Required];Home Address\nLee;eve@D;2 High Street",
                "address,goto,active\nann@D,ann@D,1\n@D,ann@D,1\nall@D,\"ann@D,bob@D\",1\noff@D,ann@D,0",
                "destination\taddress\tgroup\nbob@D\tb@D\tKey\u00a0accounts",
                "address,target,group\nc@D,cat@D,Key accounts")) {
            load("", file).expect(200);
        }
        assertThat(names()).containsExactly("*>ann", "all", "ann", "b>bob", "bob", "c>cat", "cat", "dan", "eve");
        assertThat(get(domain + "/user_groups.xml").xmlAll("name")).containsExactly("Sales", "Key accounts");
        load("", "address,forward to\nx@D,ann@D").expect(400);
        load("", "address,type\nx@D,alias\ny@D,robot").expect(422);
    }

    @Test
    void proxyAddressesBecomeAliasesInTheAccountsOwnDomains() {
        Tenant other = Tenant.create(admin);
        String file = """
                User principal name,Proxy addresses
                login@D,SMTP:eve@D+smtp:e.fox@D+smtp:eve@cloud.D
                ann@D,SMTP:ann@D+smtp:a.lee@D+smtp:%s
                """.formatted(other.at("ann2"));
        Reply loaded = load("?account=" + tenant.accountId(), file);
        assertThat(counts(loaded)).isEqualTo("+3 ~0 =1 -0");
        assertThat(lines(loaded, "warnings")).containsExactly("2", "3");
        assertThat(counts(load(SYNC, file))).isEqualTo("+0 ~0 =4 -1");
        assertThat(names()).containsExactly("a.lee>ann", "ann", "e.fox>eve", "eve");
        assertThat(get(account + "/domains.xml").xmlAll("name")).hasSize(1);
        assertThat(get("/domains/" + other.domainId() + "/users.xml").xmlAll("name"))
                .hasSize(2);
    }

    @Test
    void anyImportMarksAMailboxThatForwardsAndOnlyASyncClearsTheMark() {
        assertThat(forwards(load("", "ann@D ann@D, ann@else.example\nbob@D ann@D")))
                .containsExactly(true, true);
        assertThat(counts(load("", "address,forwards\nann@D,false"))).isEqualTo("+0 ~0 =1 -0");
        assertThat(counts(load(SYNC, "address\nann@D\nbob@D"))).isEqualTo("+0 ~0 =2 -0");
        assertThat(forwards(send("PUT", ann + ".xml", "user", Map.of("mailbox_type", "exchange"))))
                .containsExactly(true);
        assertThat(forwards(load(SYNC, "address,forwards\nann@D,\nbob@D,true"))).containsExactly(false);
    }

    @Test
    void aRenamedMailboxKeepsItsToleranceAndLosesItsKeys() {
        tenant.setTolerance(ann, 100, 100);
        Caller anns = admin.newKey("mailbox:" + tenant.ann(), "read");
        Reply synced = load(SYNC, "address,aliasOf\nann@D,a.lee@D\na.lee@D,\nbob@D,");
        assertThat(counts(synced)).isEqualTo("+1 ~1 =1 -0");
        assertThat(lines(synced, "warnings")).containsExactly("2");
        assertThat(names()).containsExactly("a.lee", "ann>a.lee", "bob");
        assertThat(origin(user("a.lee"))).endsWith(": 100");
        anns.api("GET", "/keys/self").expect(401);

        load(SYNC, "address,aliasOf\nann@D,\na.lee@D,ann@D\nbob@D,").expect(200);
        assertThat(origin(user("ann"))).endsWith(": 100");
    }

    @Test
    void aMailboxThatJoinsAnOldOneOrSharesANewOneIsNotRenamed() {
        load("", "address\ncat@D\ndan@D").expect(200);
        List.of(ann, user("cat"), user("dan")).forEach(mailbox -> tenant.setTolerance(mailbox, 100, 100));
        Reply synced = load(SYNC, "address,aliasOf\nann@D,bob@D\nbob@D,\ncat@D,new@D\ndan@D,new@D\nnew@D,");
        assertThat(counts(synced)).endsWith("-3");
        assertThat(lines(synced, "warnings")).containsExactly("4", "5");
        assertThat(List.of(bob, user("new"))).map(this::origin).allMatch(from -> from.startsWith("Provider"));
    }

    @Test
    void withSkipDomainsOneDomainsTroubleDoesNotStopTheOthers() {
        String query = SYNC + "&skipDomains=true&account=" + tenant.accountId();
        load(query, "address,aliasOf\n" + users("a.D", 7) + users("b.D", 2) + "twin.D,D\ninfo@D,ann@D\nann@D\nbob@D")
                .expect(200);
        String file =
                "address,aliasOf\nnew@a.D\nb.D,D\neve@twin.D\ntwin.D\nthird.D,twin.D\nann@D\ncat@D\ninfo@D,new@a.D";
        load(SYNC, file).expect(422);
        Reply synced = load(query, file);
        assertThat(skippedDomains(synced)).containsExactly("a.D", "b.D", "third.D", "twin.D");
        assertThat(synced.text()).contains("7 of the 7", "exists as a real domain", "exists as an alias");
        assertThat(counts(synced)).startsWith("+1 ~0").endsWith("-1");
        assertThat(names()).containsExactly("ann", "cat", "info>ann");
        assertThat(counts(load(query, "address\n" + users("a.D", 7) + users("b.D", 2))))
                .isEqualTo("+0 ~0 =9 -0");
        load("?skipDomains=true", file).expect(400);
    }

    @Test
    void theGuardOnTheTotalCountsTheDomainsThatAreSynced() {
        String query = SYNC + "&skipDomains=true&account=" + tenant.accountId();
        load(query, "address\n" + users("a.D", 100) + users("b.D", 5) + users("c.D", 5))
                .expect(200);
        assertThat(load(query, "address\n" + users("a.D", 80) + users("b.D", 1) + users("c.D", 1))
                        .expect(409)
                        .text())
                .contains("8 of the 10 ");
    }

    @Test
    void aDomainIsSkippedWithTheOnesThatItsRenamesOrRemovalsReach() {
        String query = SYNC + "&skipDomains=true&account=" + tenant.accountId();
        load(query, "address,aliasOf\n" + users("a.D", 7) + users("b.D", 6).replace("\n", ",bob@D\n"))
                .expect(200);
        assertThat(skippedDomains(load(query, "address,aliasOf\nu0@a.D,u0@new.D\nu0@new.D")))
                .containsExactly("a.D", "new.D");
        assertThat(skippedDomains(load(query, "address\nann@D"))).containsExactly("D");
        assertThat(names()).containsExactly("ann", "bob");
    }

    private List<String> skippedDomains(Reply reply) {
        return reply.expect(200).json().path("skippedDomains").findValuesAsText("domain").stream()
                .map(name -> name.replace(tenant.domain(), "D"))
                .toList();
    }

    private static List<Boolean> forwards(Reply write) {
        return events(Topics.DIRECTORY, write.expect(200)).stream()
                .map(event -> ((Mailbox) event.subject()).forwards() != null)
                .toList();
    }

    private String user(String name) {
        return "/users/"
                + admin.api("GET", "/directory/scopes/domain:" + tenant.domain() + "/items?search=" + tenant.at(name))
                        .json()
                        .at("/items/0/id");
    }

    /** Names become aliases and mailboxes in turn, and aliases lead to each other, in circles too. */
    @Test
    void afterAnySyncTheDomainIsWhatTheFileSays() {
        Random random = new Random(1);
        for (int round = 0; round < 25; round++) {
            Map<String, String> targets = new TreeMap<>();
            IntStream.range(0, 12)
                    .filter(n -> random.nextInt(5) > 0)
                    .forEach(n -> targets.put("n" + (char) ('a' + n), random.nextInt(3) == 0 ? "" : anyName(random)));
            List<String> rows = new ArrayList<>();
            targets.forEach((name, target) -> rows.add(name + "@D," + (target.isEmpty() ? "" : target + "@D")));
            Collections.shuffle(rows, random);
            String file = "address,aliasOf\nD,\n" + String.join("\n", rows);

            Reply synced = load(SYNC + "&force=true", file).expect(200);
            assertThat(names()).as(file).containsExactlyElementsOf(resolved(targets));
            if (round % 8 == 0) {
                assertThat(events(Topics.DIRECTORY, synced))
                        .map(InputEvent::key)
                        .doesNotHaveDuplicates();
            }
            assertThat(load(SYNC, file).expect(200).header("X-Sluice-Change")).isEmpty();
        }
    }

    private static String anyName(Random random) {
        return "n" + (char) ('a' + random.nextInt(12));
    }

    private static List<String> resolved(Map<String, String> targets) {
        List<String> names = new ArrayList<>();
        for (String name : targets.keySet()) {
            String at = name;
            for (int step = 0; step < 12 && !targets.getOrDefault(at, "").isEmpty(); step++) {
                at = targets.get(at);
            }
            if (at.equals(targets.get(at)) || "".equals(targets.get(at))) {
                names.add(at.equals(name) ? name : name + ">" + at);
            }
        }
        return names;
    }

    private static String users(String domain, int count) {
        return IntStream.range(0, count)
                .mapToObj(n -> "u" + n + "@" + domain + "\n")
                .collect(Collectors.joining());
    }

    /** In order, with an alias as {@code info>ann}. */
    private List<String> names() {
        List<String> names = new ArrayList<>();
        for (JsonNode item : admin.api("GET", "/directory/scopes/domain:" + tenant.domain() + "/items?search=@")
                .json()
                .path("items")) {
            String target = item.has("aliasOf") ? ">" + item.path("aliasOf").asText() : "";
            names.add((item.path("name").asText() + target).replace("@" + tenant.domain(), ""));
        }
        Collections.sort(names);
        return names;
    }

    private Reply load(String query, String file) {
        return admin.send(
                "POST", "/api/v1/directory/import" + query, file.replaceAll("\\bD\\b", tenant.domain()), "text/csv");
    }

    private static List<String> lines(Reply reply, String list) {
        return reply.expect(200).json().path(list).findValuesAsText("line");
    }

    private static String counts(Reply reply) {
        JsonNode body = reply.expect(200).json();
        return "+%s ~%s =%s -%s"
                .formatted(body.path("added"), body.path("updated"), body.path("unchanged"), body.path("removed"));
    }
}
