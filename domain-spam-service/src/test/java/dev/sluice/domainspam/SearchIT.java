package dev.sluice.domainspam;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.launcher.process.Component;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Reply;
import io.quarkus.test.junit.QuarkusTest;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A long list is searched through a summary of its text, which every kind of change must keep right. */
@QuarkusTest
class SearchIT extends ServiceIT {
    private final String list = "/lists/domain:" + tenant.domain();
    private final Random random = new Random(1);

    @Test
    void aSearchFindsWhatReadingEveryEntryWould() throws SQLException {
        load(0, 1700, "first");
        assertSearches("s169", "s0@", "first");
        assertThat(runs()).isEqualTo(4);

        List<JsonNode> all = read("");
        for (int n = 0; n < 3; n++) {
            String entry = list + "/entries/"
                    + all.get(random.nextInt(all.size())).path("id").asText();
            admin.api("PATCH", entry, Map.of("note", "Fake Invoice " + n)).expect(200);
        }
        admin.api("POST", list + "/entries", Map.of("kind", "allow", "pattern", "invoice@B\u00fccher.example"))
                .expect(201);
        assertSearches("INVOICE", "b\u00fccher", "first");
        assertThat(read("&search=xn--bcher")).hasSize(1);

        Reply removed = put(tenant.spam("blacklist"), Map.of("removeList", senders(400, 1100, ",")))
                .expect(200);
        load(1650, 2300, "second");
        assertSearches("s5", "second", "invoice");

        undo(admin, removed).expect(200);
        assertSearches("s5", "s1099@", "second");
    }

    @Test
    void aListWhoseEntriesComeAndGoKeepsFewRuns() throws SQLException {
        load(0, 600, "");
        for (int round = 1; round <= 6; round++) {
            load(600 * round, 600 * (round + 1), "");
            put(tenant.spam("blacklist"), Map.of("removeList", senders(600 * (round - 1), 600 * round, ",")))
                    .expect(200);
        }

        assertSearches("s41");
        assertThat(runs()).isLessThanOrEqualTo(3);
    }

    private void assertSearches(String... texts) {
        List<JsonNode> all = read("");
        for (String text : texts) {
            assertThat(read("&search=" + Http.encode(text)))
                    .as(text)
                    .isNotEmpty()
                    .isEqualTo(all.stream().filter(entry -> holds(entry, text)).toList());
        }
        assertThat(read("&search=nothing-has-this")).isEmpty();
    }

    private static boolean holds(JsonNode entry, String text) {
        return List.of("pattern", "note").stream()
                .anyMatch(field ->
                        entry.path(field).asText().toLowerCase(Locale.ROOT).contains(text.toLowerCase(Locale.ROOT)));
    }

    /** In pages that do not end where runs do. */
    private List<JsonNode> read(String query) {
        List<JsonNode> entries = new ArrayList<>();
        String after = "0";
        while (after != null) {
            JsonNode page = admin.api("GET", list + "/entries?limit=333&after=" + after + query)
                    .expect(200)
                    .json();
            page.path("entries").forEach(entries::add);
            after = page.path("next").textValue();
        }
        return entries;
    }

    private void load(int from, int to, String note) {
        String end = ",block," + note + "\n";
        admin.send(
                        "POST",
                        "/api/v1" + list + "/import",
                        "pattern,kind,note\n" + senders(from, to, end) + end,
                        "text/csv")
                .expect(200);
    }

    private static String senders(int from, int to, String between) {
        return IntStream.range(from, to).mapToObj(n -> "s" + n + "@x.example").collect(Collectors.joining(between));
    }

    private long runs() throws SQLException {
        try (Connection database = DEPLOYMENT.database(Component.DOMAIN_SPAM).connect();
                ResultSet count = database.createStatement()
                        .executeQuery("select count(text) from search_text where scope = 'domain:" + tenant.domainId()
                                + "'")) {
            count.next();
            return count.getLong(1);
        }
    }
}
