package dev.sluice.domainspam;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.testkit.Reply;
import io.quarkus.test.junit.QuarkusTest;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@QuarkusTest
class EntryEditsIT extends ServiceIT {
    private final String list = "/lists/domain:" + tenant.domain();
    private final String entries = list + "/entries";

    @Test
    void anEditChangesOnlyTheFieldsSentAndAnEmptyOneIsCleared() {
        String entry = add(Map.of(
                "kind",
                "allow",
                "pattern",
                "bank.example",
                "note",
                "old",
                "expiresAt",
                "2999-01-01",
                "enforced",
                true));

        assertThat(admin.api("PATCH", entry, Map.of("verified", true))
                        .expect(200)
                        .text())
                .contains(
                        "\"note\":\"old\",\"expiresAt\":\"2999-01-01T00:00:00Z\",\"enforced\":true,\"verified\":true,");
        Reply cleared = admin.api("PATCH", entry, "{\"note\": null, \"expiresAt\": \"\"}")
                .expect(200);
        assertThat(cleared.text()).contains("\"pattern\":\"bank.example\",\"enforced\":true,\"verified\":true,");

        undo(admin, cleared).expect(200);
        assertThat(only().path("note").asText()).isEqualTo("old");
    }

    @ParameterizedTest
    @CsvSource({"pattern,b@x.example", "enforce,true", "expiresAt,2001-01-01", "verified,true", "note,'a\tb'"})
    void anInvalidEditIsNamed(String field, String value) {
        String entry = add(Map.of("kind", "block", "pattern", "a@x.example"));

        assertThat(admin.api("PATCH", entry, Map.of(field, value)).expect(400).text())
                .contains(field);
    }

    @Test
    void addingAVerifiedEntryAgainKeepsItVerifiedUnlessTold() {
        add(Map.of("kind", "allow", "pattern", "bank.example", "verified", true));

        tenant.add("safelist", "bank.example");
        admin.api("POST", entries, Map.of("kind", "allow", "pattern", "bank.example", "note", "new"))
                .expect(200);
        assertThat(only().path("verified").asBoolean()).isTrue();

        admin.api("POST", entries, Map.of("kind", "allow", "pattern", "bank.example", "verified", false))
                .expect(200);
        assertThat(only().path("verified").asBoolean()).isFalse();
    }

    @Test
    void anIpCannotBeVerified() {
        assertThat(admin.api("POST", entries, Map.of("kind", "allow", "pattern", "192.0.2.7", "verified", true))
                        .expect(400)
                        .text())
                .contains("not for an IP");
    }

    @Test
    void anExpiredEntryComesBackAsANewOne() {
        admin.send(
                        "POST",
                        "/api/v1" + list + "/import",
                        "kind,pattern,note,expiresAt,enforced\nblock,a@x.example,old,2001-01-01,true",
                        "text/csv")
                .expect(200);

        tenant.add("blacklist", "a@x.example");

        assertThat(only().toString()).contains("\"pattern\":\"a@x.example\",\"enforced\":false,\"verified\":false,");
    }

    private String add(Map<String, ?> entry) {
        return entries + "/"
                + admin.api("POST", entries, entry)
                        .expect(201)
                        .json()
                        .path("id")
                        .asText();
    }

    private JsonNode only() {
        JsonNode all = admin.api("GET", entries).expect(200).json().path("entries");
        assertThat(all).hasSize(1);
        return all.get(0);
    }
}
