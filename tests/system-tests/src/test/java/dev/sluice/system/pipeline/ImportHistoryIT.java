package dev.sluice.system.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.system.Lanes;
import dev.sluice.system.Launched;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Tenant;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** One import for several customers, as each of them sees it. */
@ResourceLock(Lanes.LAUNCHER)
class ImportHistoryIT {
    private final Caller admin = Launched.shared().admin();
    private final Tenant one = Tenant.create(admin);
    private final Tenant other = Tenant.create(admin);

    @Test
    void eachCustomersHistoryShowsTheirPartOfAnImportAndNoOneElses() {
        String many = IntStream.range(0, 1500).mapToObj(n -> other.at("u" + n)).collect(Collectors.joining("\n"));
        String file = String.join(
                "\n",
                "address",
                one.ann(),
                one.at("cat"),
                "dan@second." + one.domain(),
                other.ann(),
                other.bob(),
                many);
        Reply synced =
                admin.send("POST", "/api/v1/directory/import?mode=sync&account=" + one.accountId(), file, "text/csv");
        admin.awaitLive(synced.expect(200));

        JsonNode ofAccount = newest("account:" + one.accountId());
        assertThat(ofAccount.path("id").asText()).isEqualTo(synced.change());
        assertThat(ofAccount.path("scope").asText()).isEqualTo("account:" + one.accountId());
        assertThat(ofAccount.path("count").asInt()).isEqualTo(4);
        assertThat(ofAccount.path("after").findValuesAsText("name"))
                .containsExactlyInAnyOrder("cat", "dan", "second." + one.domain());

        JsonNode ofDomain = newest("domain:" + one.domain());
        assertThat(ofDomain.path("scope").asText()).isEqualTo("domain:" + one.domain());
        assertThat(ofDomain.path("before").findValuesAsText("name")).containsExactly("bob");
        assertThat(ofDomain.path("after").findValuesAsText("name")).containsExactly("cat");

        JsonNode ofOther = newest("account:" + other.accountId());
        assertThat(ofOther.path("count").asInt()).isEqualTo(1500);
        assertThat(ofOther.path("after").findValuesAsText("name")).hasSize(100).allMatch(name -> name.startsWith("u"));
    }

    @Test
    void aCustomersOwnImportIsListedOnceAndPagesWithTheirOtherChanges() {
        Caller owner = admin.newKey("account:" + one.accountId(), "admin");
        Reply imported = owner.send("POST", "/api/v1/directory/import", "address\n" + one.at("cat"), "text/csv");
        Reply later = owner.api(
                "POST", "/lists/domain:" + one.domain() + "/entries", Map.of("kind", "block", "pattern", "x.example"));
        admin.awaitLive(imported.expect(200));
        admin.awaitLive(later.expect(201));
        assertThat(owner.api("GET", "/changes").json().path("changes"))
                .map(change -> change.path("id").asText())
                .containsOnlyOnce(imported.change());
        String page = "/changes?limit=1&scope=domain:" + one.domain();
        JsonNode first = owner.api("GET", page).json();
        assertThat(first.at("/changes/0/id").asText()).isEqualTo(later.change());
        assertThat(owner.api("GET", page + "&after=" + first.path("next").asText())
                        .json()
                        .at("/changes/0/id")
                        .asText())
                .isEqualTo(imported.change());
    }

    private JsonNode newest(String scope) {
        return admin.newKey(scope, "read")
                .api("GET", "/changes")
                .expect(200)
                .json()
                .at("/changes/0");
    }
}
