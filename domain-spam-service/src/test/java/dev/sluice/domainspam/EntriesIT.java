package dev.sluice.domainspam;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.launcher.process.Component;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Tenant;
import io.quarkus.test.junit.QuarkusTest;
import java.nio.charset.Charset;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@QuarkusTest
class EntriesIT extends ServiceIT {
    private final String list = "/lists/domain:" + tenant.domain();

    @Test
    void anEntryIsAddedUpdatedAndDeletedAtAnyScope() {
        for (String scope : List.of(
                "provider", "account:" + tenant.accountId(), "group:" + tenant.groupId(), "mailbox:" + tenant.ann())) {
            String entries = "/lists/" + scope + "/entries";
            String id = admin.api("POST", entries, Map.of("kind", "Block", "pattern", "Shop.Example", "note", "one"))
                    .expect(201)
                    .json()
                    .path("id")
                    .asText();
            admin.api(
                            "POST",
                            entries,
                            Map.of(
                                    "kind",
                                    "block",
                                    "pattern",
                                    "*@shop.example",
                                    "expiresAt",
                                    "2999-03-04T12:00:00+01:00",
                                    "enforced",
                                    true))
                    .expect(200);
            assertThat(admin.api("GET", entries).text().replaceFirst(",\"etag\":[^}]+", ""))
                    .isEqualTo("""
                    {"entries":[{"id":"%s","kind":"block","pattern":"shop.example","expiresAt":"2999-03-04T11:00:00Z","enforced":true,"verified":false}],"next":null}""", id);
            admin.api("DELETE", list + "/entries/" + id).expect(404);
            admin.api("DELETE", entries + "/" + id).expect(204);
        }
    }

    @Test
    void rackspaceLeavesANoteAloneAndRevivesWhatHasExpired() {
        load("", "kind,pattern,note,expiresAt\nblock,a@x.example,keep,2999-01-01\nblock,b@x.example,,2001-01-01")
                .expect(200);
        assertThat(entries(tenant.spam("blacklist"))).containsExactly("a@x.example");
        put(tenant.spam("blacklist"), Map.of("addList", "a@x.example,b@x.example"))
                .expect(200);
        assertThat(export(list))
                .containsExactly(
                        "kind,pattern,note,expiresAt,enforced",
                        "block,a@x.example,keep,2999-01-01T00:00:00Z,false",
                        "block,b@x.example,,,false");
    }

    @ParameterizedTest
    @CsvSource({
        "kind,grey",
        "pattern,*@*",
        "pattern,abc",
        "expiresAt,2001-01-01",
        "expiresAt,soon",
        "enforced,maybe",
        "note,'a\tb'"
    })
    void anInvalidValueIsNamed(String field, String value) {
        Map<String, String> entry = new HashMap<>(Map.of("kind", "block", "pattern", "a@x.example"));
        entry.put(field, value);
        assertThat(admin.api("POST", list + "/entries", entry)
                        .expect(400)
                        .json()
                        .path("detail")
                        .asText())
                .contains(field);
    }

    @Test
    void aListPagesAndCanBeSearched() {
        load("", "kind,pattern,note\nblock,a@x.example\nallow,b@x.example,Invoices\nblock,invoice@y.example")
                .expect(200);
        JsonNode first = admin.api("GET", list + "/entries?limit=2").json();
        assertThat(patterns("?after=" + first.path("next").asText())).containsExactly("invoice@y.example");
        assertThat(patterns("?search=INVOICE")).containsExactly("b@x.example", "invoice@y.example");
        assertThat(patterns("?search=%25")).isEmpty();
        assertThat(patterns("?kind=allow")).containsExactly("b@x.example");
    }

    @Test
    void anImportIsTriedAppliedAndRepeated() {
        String saved =
                "Our senders\r\n\r\nNote;Pattern;Kind\r\n=Müller;@shop.example;Block\r\n;;\r\n;192.0.2.0/24;allow\r\n";
        assertThat(load("", saved + ";abc;block\r\n").expect(422).json().findValuesAsText("line"))
                .containsExactly("7");
        assertThat(Stream.of("?dryRun=true", "", "")
                        .map(query -> load(query, saved.getBytes(Charset.forName("windows-1252")))
                                .expect(200)
                                .json())
                        .map(body -> body.path("added") + "/" + body.path("unchanged")))
                .containsExactly("2/0", "2/0", "0/2");
        load("?kind=block", "shop.example").expect(200);
        assertThat(export(list)).contains("block,'@shop.example,'=Müller,,false");
    }

    @Test
    void nothingInAFileIsDroppedSilently() {
        assertThat(load("?kind=block", "pattern,expires\na@x.example,2999-01-01")
                        .expect(400)
                        .text())
                .contains("expiresAt");
        assertThat(load("?kind=block", "Title\na@x.example\npattern\nb@x.example")
                        .expect(422)
                        .json()
                        .findValuesAsText("line"))
                .containsExactly("2");
    }

    @Test
    void skippedLinesDoNotFailAnImportAndProblemsDoUnlessToldNotTo() {
        String map = "a.example REJECT\nb.example HOLD\n.*@c.example REJECT\n";
        JsonNode refused = load("", map).expect(422).json();
        assertThat(patterns("")).isEmpty();
        JsonNode loaded = load("?skipProblems=true", map).expect(200).json();
        for (JsonNode answer : List.of(refused, loaded)) {
            assertThat(answer.path("skipped").findValuesAsText("line")).containsExactly("2");
            assertThat(answer.path("problems").findValuesAsText("line")).containsExactly("3");
        }
        assertThat(patterns("")).containsExactly("a.example");
        load("?mode=sync", "a.example REJECT").expect(400);
    }

    @Test
    void theColumnVerifiedIsExportedOnlyWhenAnEntryNeedsIt() {
        load("", "whitelist_auth *@bank.example\nblacklist_from @.spam.example").expect(200);
        List<String> file = export(list);
        assertThat(file)
                .containsExactly(
                        "kind,pattern,note,expiresAt,enforced,verified",
                        "allow,*@bank.example,,,false,true",
                        "block,*@*.spam.example,,,false,false");
        assertThat(Stream.of(String.join("\n", file), "kind,pattern\nallow,bank.example")
                        .map(same -> load("", same).expect(200).header("X-Sluice-Change")))
                .containsOnly("");
        load("", "kind,pattern,verified\nallow,bank.example,no").expect(200);
        assertThat(export(list)).startsWith("kind,pattern,note,expiresAt,enforced");
    }

    @Test
    void anEntryThatOnlyAnEarlierReleaseTookIsListedAndCanBeDeleted() throws SQLException {
        load("?kind=block", "a*@x.example\nb*@x.example\nc.example").expect(200);
        try (Connection database = DEPLOYMENT.database(Component.DOMAIN_SPAM).connect();
                PreparedStatement edit = database.prepareStatement(
                        "update list_entry set pattern = ?, spelling = ? where scope = ? and spelling = ?")) {
            for (List<String> stored : List.of(
                    List.of(".*@x.example", ".*@x.example", "a*@x.example"),
                    List.of("203.0.113.1*", "203.0.113.1*", "b*@x.example"),
                    List.of("@192.0.2.10-20", "192.0.2.10-20", "c.example"))) {
                edit.setString(1, stored.get(0));
                edit.setString(2, stored.get(1));
                edit.setString(3, "domain:" + tenant.domainId());
                edit.setString(4, stored.get(2));
                edit.execute();
            }
        }
        assertThat(patterns("")).containsExactly(".*@x.example", "203.0.113.1*", "192.0.2.10-20");
        assertThat(export(list)).hasSize(4);
        put(tenant.spam("blacklist"), Map.of("removeList", ".*@x.example,192.0.2.10-20"))
                .expect(200);
        String id =
                admin.api("GET", list + "/entries").json().at("/entries/0/id").asText();
        admin.api("DELETE", list + "/entries/" + id).expect(204);
        assertThat(patterns("")).isEmpty();
    }

    @Test
    void aBodyThatIsNotTheJsonItClaimsToBeIsNamedAsSuch() {
        assertThat(admin.api("POST", list + "/entries", "kind: block")
                        .expect(400)
                        .text())
                .contains("declared as JSON");
        admin.api("POST", list + "/entries", "kind=block&pattern=a.example").expect(201);
    }

    @Test
    void anExportImportsBackToTheSameEntries() {
        load("", "whitelist_from *@*.a.example a%b@x.example # two\nblocklist_from *yacht* *\\#x@shop.example\n")
                .expect(200);
        for (String note : List.of("'=1", "-1", "a, \"b\"; =c", "'tis")) {
            admin.api(
                            "POST",
                            list + "/entries",
                            Map.of(
                                    "kind",
                                    "allow",
                                    "pattern",
                                    "+" + Tenant.unique() + "@x.example",
                                    "note",
                                    note,
                                    "expiresAt",
                                    "4 Mar 2999"))
                    .expect(201);
        }
        String other = "/lists/domain:" + Tenant.create(admin).domain();
        admin.send(
                        "POST",
                        "/api/v1" + other + "/import",
                        admin.api("GET", list + "/export").text(),
                        "text/csv")
                .expect(200);
        assertThat(export(other)).hasSize(9).isEqualTo(export(list));
        assertThat(admin.api("GET", other + "/entries").json().findValuesAsText("note"))
                .containsExactly("'=1", "-1", "a, \"b\"; =c", "'tis");
    }

    @Test
    void aFullScopeReadsBackWholeAndRefusesOneMore() {
        String note = "n".repeat(200);
        String file = IntStream.range(0, 100_000)
                .mapToObj(n -> "s" + n + "@d" + n % 1000 + ".example," + note)
                .collect(Collectors.joining("\n", "pattern,note\n", ""));
        assertThat(load("?kind=block&dryRun=true", file + "\nmore@x.example")
                        .expect(400)
                        .text())
                .contains("100000");
        assertThat(load("?kind=block", "x".repeat(32 * 1024 * 1024 + 1))
                        .expect(413)
                        .text())
                .contains("33554432");
        assertThat(load("?kind=block&skipProblems=true", "pattern" + "\na".repeat(2_097_152))
                        .expect(413)
                        .text())
                .contains("2097152 lines");
        load("?kind=block", file).expect(200);
        assertThat(entries(tenant.spam("blacklist"))).hasSize(100_000).endsWith("s99999@d999.example");
        assertThat(export(list)).hasSize(100_001);
        assertThat(admin.rackspace("POST", tenant.spam("ipsafelist/192.0.2.1"))
                        .expect(400)
                        .header("x-error-message"))
                .contains("100000");
        put(tenant.spam("blacklist"), Map.of("addList", "new@x.example", "removeList", "s0@d0.example"))
                .expect(200);
    }

    private Reply load(String query, Object file) {
        return admin.send("POST", "/api/v1" + list + "/import" + query, file, "text/csv");
    }

    private List<String> export(String from) {
        return admin.api("GET", from + "/export").expect(200).text().lines().toList();
    }

    private List<String> patterns(String query) {
        return admin.api("GET", list + "/entries" + query).expect(200).json().findValuesAsText("pattern");
    }
}
