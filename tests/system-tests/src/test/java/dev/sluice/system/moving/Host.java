package dev.sluice.system.moving;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.topic.Json;
import dev.sluice.system.Launched;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A new account in the shared Sluice, and the commands that its host runs. In any text, {@code D} is its domain. */
final class Host {
    final Launched sluice = Launched.shared();
    final Caller admin = sluice.admin();
    final String domain = Tenant.unique() + ".example";
    final String account = String.valueOf(admin.create("/accounts.xml", "account", Map.of("name", domain)));

    String expand(String text) {
        return text.replaceAll("\\bD\\b", domain);
    }

    /** Adds to the directory. */
    void load(String csv) {
        admin.awaitLive(admin.send("POST", "/api/v1/directory/import?account=" + account, expand(csv), "text/csv")
                .expect(200));
    }

    /** {@code command} is split at spaces. */
    Launched.Outcome run(String command, List<String> more) throws IOException {
        Stream<String> words = Stream.of(expand(command).split(" "));
        Stream<String> own = Stream.of("--data", sluice.data().toString(), "--account", account);
        Launched.Outcome outcome = Launched.run(
                Map.of("SLUICE_SOURCE_PASSWORD", OldDatabase.PASSWORD),
                Stream.of(words, own, more.stream()).flatMap(part -> part).toArray(String[]::new));
        return new Launched.Outcome(outcome.status(), outcome.output().replace(domain, "D"));
    }

    String succeed(String command, List<String> more) throws IOException {
        Launched.Outcome outcome = run(command, more);
        assertThat(outcome.status()).as(outcome.output()).isZero();
        return outcome.output();
    }

    String fail(String command, List<String> more) throws IOException {
        Launched.Outcome outcome = run(command, more);
        assertThat(outcome.status()).as(outcome.output()).isOne();
        assertThat(outcome.output()).doesNotContain(OldDatabase.PASSWORD, "\tat ");
        return outcome.output();
    }

    /** Runs {@code migrate} with {@code --json}, and waits until all that it changed is live. */
    JsonNode migrate(String command, OldDatabase database) throws IOException {
        List<String> lines = succeed("migrate " + command + " --json", database.options())
                .lines()
                .toList();
        JsonNode plan = Json.read(lines.get(lines.size() - 1), JsonNode.class);
        for (String change : plan.findValuesAsText("change")) {
            assertThat(admin.api("GET", "/changes/" + change + "?wait=60")
                            .json()
                            .path("live")
                            .asBoolean())
                    .isTrue();
        }
        return plan;
    }

    /** The account's domains and mailboxes, with an alias as {@code info@D>ann@D}. */
    List<String> directory() {
        List<String> names = new ArrayList<>();
        for (JsonNode item : admin.api("GET", "/directory/scopes/account:" + account + "/items?search=.&limit=10000")
                .json()
                .path("items")) {
            String target = item.has("aliasOf") ? ">" + item.path("aliasOf").asText() : "";
            names.add((item.path("name").asText() + target).replace(domain, "D"));
        }
        return names;
    }

    /** The edge's verdict, rule and action, as in {@code spam score to_folder}. */
    String decide(String recipient, String sender, Number score) {
        JsonNode decision = sluice.edge()
                .decide(Map.of("recipient", expand(recipient), "sender", sender, "headerFrom", sender, "score", score));
        return String.join(
                " ",
                decision.path("verdict").asText(),
                decision.at("/reason/rule").asText(),
                decision.at("/action/type").asText());
    }
}
