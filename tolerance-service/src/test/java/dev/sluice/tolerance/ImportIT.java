package dev.sluice.tolerance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.topic.Topics;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Tenant;
import io.quarkus.test.junit.QuarkusTest;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class ImportIT extends ServiceIT {
    private final String fresh = "new" + tenant.domain();

    @Test
    void aFileInAnyOrderLoadsOnceAndADryRunLoadsNothing() {
        long number = 7_000_000 + tenant.accountId();
        String file = """
                account,address,group,aliasOf
                N,info@twin.D,,eve@D
                N,*@D,,eve@D
                ,twin.D,,D
                N,Eve@D,Sales,
                N,joe@D,sales,
                N,D,,
                """.replace("N,", number + ",").replace("D", fresh);
        Reply tried = load("?dryRun=true", file).expect(200);
        assertThat(tried.header("X-Sluice-Change")).isEmpty();
        admin.mailprotector("GET", "/accounts/" + number + ".xml").expect(404);
        assertThat(Stream.of(tried, load("", file), load("", file)).map(ImportIT::counts))
                .containsExactly("6 0 0", "6 0 0", "0 0 6");
        String id = get("/domains.xml?filter_field=name&filter_value=" + fresh).xml("id");
        assertThat(get("/domains/" + id + "/users.xml").xmlAll("name")).containsExactly("eve", "joe", "info", "*");
        assertThat(get("/domains/" + id + "/user_groups.xml").xmlAll("name")).containsExactly("Sales");
    }

    @Test
    void aSpreadsheetsFileReadsAsTheCleanOne() {
        String file = "Our mailboxes\r\n\r\nGroup;Address;Alias Of\r\nKöln;åsa@D\r\n;;\r\nSales;bob@D;\r\n"
                .replace("@D", "@" + tenant.domain());
        assertThat(counts(load("", file.getBytes(Charset.forName("windows-1252")))))
                .isEqualTo("1 1 0");
        assertThat(counts(load("", file.getBytes(StandardCharsets.UTF_16)))).isEqualTo("0 0 2");
        assertThat(counts(load("", file.replace("ö", "o\u0308")))).isEqualTo("0 0 2");
        assertThat(get(group + "/users.xml").xmlAll("name")).containsExactly("ann", "bob");
        assertThat(get(domain + "/user_groups.xml").xmlAll("name")).containsExactly("Sales", "Köln");
    }

    @Test
    void anyProblemIsGivenByLineAndAddsNothing() {
        Tenant other = Tenant.create(admin);
        String file = String.join(
                "\n",
                "account,address,group,aliasOf",
                "," + tenant.at("eve"),
                "," + tenant.ann() + ",Support",
                "," + tenant.at("spy") + ",," + other.ann(),
                tenant.accountId() + "," + other.domain(),
                "," + fresh,
                "," + tenant.at("lost") + ",," + tenant.at("nobody"));
        assertThat(load("", file).expect(422).json().findValuesAsText("line")).containsExactly("3", "4", "5", "6", "7");
        assertThat(load("", "address\n" + tenant.at("eve") + "\n\nnot an address\n\"open")
                        .expect(422)
                        .json()
                        .findValuesAsText("line"))
                .containsExactly("4", "5");
        assertThat(get(domain + "/users.xml").xmlAll("name")).containsExactly("ann", "bob");
        load("", "name\neve").expect(400);
        assertThat(load("", "address,alias\n" + tenant.at("eve") + "," + tenant.ann())
                        .expect(400)
                        .text())
                .contains("aliasOf");
        load("?dry_run=true", "address\n" + tenant.at("eve")).expect(400);
    }

    @Test
    void anImportStaysWithinItsKeysScope() {
        Caller owner = admin.newKey("account:" + tenant.accountId(), "admin");
        for (String row : List.of("," + Tenant.create(admin).at("eve"), tenant.accountId() + "," + fresh)) {
            owner.send("POST", "/api/v1/directory/import", "account,address\n" + row, "text/csv")
                    .expect(403);
        }
        owner.send("POST", "/api/v1/directory/import", "address\n" + tenant.at("eve"), "text/csv")
                .expect(200);
    }

    @Test
    void rowsInSeveralChunksMakeOneChangeAndOneDeleteRemovesThem() {
        String file = IntStream.range(0, 2500)
                .mapToObj(n -> tenant.at("u" + n) + ",\n" + tenant.at("a" + n) + "," + tenant.at("u" + (2499 - n)))
                .collect(Collectors.joining("\n", "address,aliasOf\n", ""));
        Reply loaded = load("", file);
        assertThat(counts(loaded)).isEqualTo("5000 0 0");
        assertThat(events(Topics.DIRECTORY, loaded)).hasSize(5000);
        assertThat(events(
                        Topics.DIRECTORY,
                        admin.mailprotector("DELETE", domain + ".xml").expect(200)))
                .hasSize(5004);
    }

    private Reply load(String query, Object file) {
        return admin.send("POST", "/api/v1/directory/import" + query, file, "text/csv");
    }

    private static String counts(Reply reply) {
        JsonNode body = reply.expect(200).json();
        return body.path("added") + " " + body.path("updated") + " " + body.path("unchanged");
    }
}
