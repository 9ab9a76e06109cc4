package dev.sluice.trace;

import static dev.sluice.testkit.Eventually.eventually;
import static dev.sluice.trace.Stack.ADMIN;
import static dev.sluice.trace.Stack.SLUICE;
import static dev.sluice.trace.Stack.mail;
import static dev.sluice.trace.Stack.store;
import static dev.sluice.trace.Stack.subjects;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.topic.Json;
import dev.sluice.launcher.process.Component;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Tenant;
import io.quarkus.test.junit.QuarkusTest;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Previews are the projection's, but need the log, which is built after it. */
@QuarkusTest
class PreviewIT {
    private static final int FEW = 120;

    /** It holds no list whole, and examines few messages. */
    private static final Caller FRUGAL = ADMIN.at(SLUICE.replica(
                    Component.PROJECTION,
                    Map.of(
                            "SLUICE_PREVIEW_HELD_ENTRIES",
                            "0",
                            "SLUICE_PREVIEW_MESSAGES",
                            "" + FEW,
                            "SLUICE_CONSUME",
                            "false"))
            .start()
            .url());

    private static final List<String> SENDERS =
            List.of("a@one.test", "b+tag@one.test", "a@mail.one.test", "yacht@two.test", "c@bücher.test", "");
    private static final List<String> PATTERNS = List.of(
            "a@one.test",
            "B@one.test",
            "one.test",
            "*.one.test",
            "*yacht*",
            "@bücher.test",
            "192.0.2.0/24",
            "192.0.2.7");

    private final Random random = new Random(Long.getLong("preview.seed", 1));
    private final Tenant tenant = Tenant.create(ADMIN);
    private final String domain = "domain:" + tenant.domain();

    /** A scope, with its paths in Mailprotector's API and, if it has a filter level, in Rackspace's. */
    private record Level(String scope, String entity, String settings) {}

    @Test
    void aPreviewIsWhatChangesOnceItIsSaved() {
        Instant since = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        long eve = tenant.addUser(Map.of("name", "eve", "mailbox_type", "exchange"));
        tenant.addUser(Map.of("name", "info", "user_type", "alias", "parent_id", tenant.annId()));
        ADMIN.create(
                "/accounts/" + tenant.accountId() + "/domains.xml",
                "domain",
                Map.of("name", "one.test", "parent_id", tenant.domainId()));
        Tenant other = Tenant.create(ADMIN);
        ADMIN.awaitLive(other.setTolerance("/users/" + other.annId(), 100, 300));
        List<Level> levels = List.of(
                new Level("provider", "/provider", null),
                new Level("account:" + tenant.accountId(), "/accounts/" + tenant.accountId(), null),
                new Level(domain, "/domains/" + tenant.domainId(), tenant.spam("settings")),
                new Level("group:" + tenant.groupId(), "/user_groups/" + tenant.groupId(), null),
                new Level(
                        "mailbox:" + tenant.at("info"),
                        "/users/" + tenant.annId(),
                        tenant.spam("rs", "ann", "settings")),
                new Level("mailbox:" + tenant.bob(), "/users/" + tenant.bobId(), tenant.spam("rs", "bob", "settings")),
                new Level("mailbox:" + tenant.at("eve"), "/users/" + eve, tenant.spam("ex", "eve", "settings")));
        List<Map<String, Object>> mails = record(
                100,
                List.of(
                        tenant.ann(),
                        tenant.at("info+x"),
                        "bob@one.test",
                        tenant.bob(),
                        tenant.at("eve"),
                        tenant.at("nobody"),
                        other.ann(),
                        other.bob()));
        eventually(() -> assertThat(subjects(ADMIN, "since=" + since)).hasSameSizeAs(mails));

        Map<String, Integer> moved = new HashMap<>();
        try {
            for (int round = 0; round < Integer.getInteger("preview.rounds", 6) * levels.size(); round++) {
                disturb(pick(levels));
                Level level = levels.get(round % levels.size());
                Map<String, Object> change = change(level);
                change.put("since", since.toString());
                moved.merge(level.scope(), assertForetold(level, change, mails), Integer::sum);
            }
        } finally {
            await(resetTolerance(levels.get(0)));
            await(ADMIN.api("DELETE", "/discard/provider"));
            entries("provider").forEach(entry -> delete("provider", entry));
        }
        assertThat(moved)
                .hasSameSizeAs(levels)
                .allSatisfy((scope, count) -> assertThat(count).as(scope).isPositive());
    }

    @Test
    void aChangeForAnAddressThatTheDirectoryLacksIsForetoldToo() {
        ADMIN.awaitLive(tenant.add("safelist", "@one.test"));
        List<Map<String, Object>> mails = record(30, List.of(tenant.at("new"), tenant.at("new+x"), tenant.at("newer")));
        eventually(() -> assertThat(subjects(ADMIN, "scope=" + domain)).hasSameSizeAs(mails));
        Level level = new Level("mailbox:" + tenant.at("new"), null, tenant.spam("rs", "new", "settings"));

        Map<String, Object> change = Map.of(
                "scope",
                level.scope(),
                "filterLevel",
                "exclusive",
                "add",
                List.of(Map.of("kind", "block", "pattern", "a@one.test")));

        assertThat(assertForetold(level, change, mails)).isPositive();
    }

    @Test
    void aListsCopiesAreForetoldAsTheFilterDecidesThem() {
        String team = tenant.at("team");
        tenant.addUser(Map.of("name", "team", "user_type", "mailing_list"));
        ADMIN.awaitLive(ADMIN.api(
                        "POST", "/lists/mailbox:" + team + "/entries", Map.of("kind", "allow", "pattern", "@one.test"))
                .expect(201));
        for (String real : List.of(tenant.ann(), "friend@else.test")) {
            for (String sender : List.of("a@one.test", "a@two.test")) {
                SLUICE.edge()
                        .decide(Map.of(
                                "recipient",
                                team,
                                "deliveredTo",
                                real,
                                "sender",
                                sender,
                                "score",
                                1,
                                "message",
                                Map.of("subject", sender + " " + real)));
            }
        }
        eventually(() -> assertThat(subjects(ADMIN, "scope=" + domain)).hasSize(4));

        assertThat(preview(ADMIN, Map.of("scope", domain, "filterLevel", "exclusive"))
                        .path("messages"))
                .map(changed -> changed.path("subject").asText() + " " + end(changed.path("after")))
                .containsExactlyInAnyOrder(
                        "a@two.test " + tenant.ann() + " spam to_folder",
                        "a@two.test friend@else.test spam add_header");
    }

    @Test
    void itReadsPageAfterPageUpToItsLimitAndLeavesWhatAScannerCondemned() {
        String csv =
                IntStream.range(0, 5200).mapToObj(n -> "n" + n + "@list.test\n").collect(Collectors.joining());
        ADMIN.awaitLive(ADMIN.send("POST", "/api/v1/lists/" + domain + "/import?kind=allow", csv, "text/csv")
                .expect(200));
        store(IntStream.range(0, 4500)
                .mapToObj(n -> mail(tenant, draft -> {
                    draft.subject = "" + n;
                    // Those from 4,000 on are not on the list. The others are from both of its ends.
                    draft.senders = List.of("n" + (n < 4000 ? n * 13 % 5200 : 9000 + n) + "@list.test");
                    draft.rule = n == 4499 ? "scanner" : "score";
                }))
                .toList());
        Map<String, Object> change = Map.of("scope", domain, "filterLevel", " Exclusive");

        JsonNode all = preview(ADMIN, change);
        JsonNode few = preview(FRUGAL, change);

        assertThat(summary(all)).isEqualTo("4500 true 499");
        assertThat(all.findValuesAsText("subject"))
                .hasSize(100)
                .startsWith("4498")
                .endsWith("4399");
        assertThat(summary(few)).isEqualTo(FEW + " false " + (FEW - 1));
    }

    @Test
    void aChangeThatCouldNotBeSavedIsRefused() {
        Map<String, String> causes = Map.of(
                "\"tolerence\": {}", "name the change",
                "\"tolerance\": {\"min\": 300}", "below min score",
                "\"tolerance\": {\"max\": 1001}", "tolerance.max must be",
                "\"filterLevel\": \"off\"", "only for a domain or a mailbox",
                "\"add\": [{\"kind\": \"block\", \"pattern\": \"a@b.test\"}, null]",
                        "add[1]: kind and pattern are required",
                "\"add\": [{\"kind\": \"block\", \"pattern\": \"*\"}]", "add[0]",
                "\"add\": [], \"since\": \"monday\"", "since must be");
        causes.forEach((fields, cause) -> assertThat(ADMIN.api(
                                "POST",
                                "/preview",
                                "{\"scope\": \"account:%d\", %s}".formatted(tenant.accountId(), fields))
                        .expect(400)
                        .text())
                .contains(cause));
    }

    /** Gives how many messages moved. Each is checked, also those outside the scope. */
    private int assertForetold(Level level, Map<String, Object> change, List<Map<String, Object>> mails) {
        List<JsonNode> before = mails.stream().map(SLUICE.edge()::decide).toList();
        JsonNode preview = preview(ADMIN, change);
        assertThat(preview(FRUGAL, change)).isEqualTo(preview);

        save(level, change);

        Map<String, String> real = new HashMap<>();
        for (int n = 0; n < mails.size(); n++) {
            JsonNode after = SLUICE.edge().decide(mails.get(n));
            boolean unscored = lacksScore(after) && !lacksScore(before.get(n));
            if (unscored || !end(after).equals(end(before.get(n)))) {
                real.put("" + n, end(before.get(n)) + " > " + (unscored ? "unscored " : end(after)));
            }
        }
        Map<String, String> foretold = new HashMap<>();
        preview.path("messages")
                .forEach(row -> foretold.put(
                        row.path("subject").asText(), end(row.path("before")) + " > " + end(row.path("after"))));
        assertThat(foretold).as("%s", change).isEqualTo(real);
        assertThat(preview.path("changed").asInt()).isEqualTo(real.size());
        assertThat(preview.path("unscored").asLong())
                .isEqualTo(real.values().stream()
                        .filter(ends -> ends.contains("unscored"))
                        .count());
        return real.size();
    }

    /** Sends real mail whose subjects are its numbers, and gives the same as trials. */
    private List<Map<String, Object>> record(int count, List<String> recipients) {
        List<Map<String, Object>> mails = new ArrayList<>();
        while (mails.size() < count) {
            Map<String, Object> mail = new HashMap<>(Map.of(
                    "recipient", pick(recipients),
                    "sender", pick(SENDERS),
                    "headerFrom",
                            pick(List.of("Shop", "=?UTF-8?Q?=3Ca=40one.test=3E?=", "Folded\r\n\t")) + " <"
                                    + pick(SENDERS) + ">",
                    "clientIp", pick(List.of("192.0.2.7", "192.0.2.8", "198.51.100.1", "198.51.100.1", "2001:db8::1")),
                    "spf", pick(List.of("pass", "none", "none", "fail")),
                    "dmarc", pick(List.of("pass", "none", "none", "fail"))));
            if (random.nextInt(6) > 0) {
                mail.put("score", BigDecimal.valueOf(random.nextInt(100), 1));
            }
            Map<String, Object> real = new HashMap<>(mail);
            real.put("message", Map.of("subject", "" + mails.size()));
            SLUICE.edge().decide(real);
            mails.add(mail);
        }
        return mails;
    }

    private Map<String, Object> change(Level level) {
        Map<String, Object> change = new HashMap<>(Map.of("scope", level.scope()));
        change.put(
                "remove",
                entries(level.scope()).stream()
                        .filter(entry -> random.nextInt(4) > 0)
                        .toList());
        change.put(
                "add",
                Stream.generate(() -> pick(PATTERNS))
                        .limit(random.nextInt(3))
                        .map(this::entry)
                        .toList());
        if (random.nextBoolean()) {
            int min = 10 * random.nextInt(30);
            change.put(
                    "tolerance",
                    pick(List.of(
                            Map.of("min", min, "max", min + 10 * random.nextInt(20)),
                            Map.of("min", min, "max", 500, "location", pick(List.of("subject", "header"))),
                            Map.of("min", 0))));
        }
        if (level.settings() != null && random.nextBoolean()) {
            change.put("filterLevel", pick(List.of("on", "on", "off", "exclusive")));
            if (!level.settings().contains("/ex/") && random.nextBoolean()) {
                change.put("spamHandling", pick(List.of("toFolder", "delete", "labelSubject")));
            }
        }
        if (random.nextInt(3) == 0) {
            change.put("discard", Map.of("fromScore", random.nextInt(12), "blocked", random.nextBoolean()));
        }
        if (level.scope().startsWith("mailbox") && random.nextInt(3) == 0) {
            change.put("requiredHits", pick(List.of("default", "2", "7,5")));
        }
        if (random.nextInt(3) == 0) {
            boolean hasTolerance = !level.scope().equals("provider") && !change.containsKey("tolerance");
            boolean hasSettings = level.settings() != null && !change.containsKey("filterLevel");
            change.put(
                    "inherit",
                    Stream.of("discard", hasTolerance ? "tolerance" : null, hasSettings ? "settings" : null)
                            .filter(Objects::nonNull)
                            .toList());
        }
        return change;
    }

    private Map<String, Object> entry(String pattern) {
        String kind = pick(List.of("allow", "block"));
        Map<String, Object> entry =
                new HashMap<>(Map.of("kind", kind, "pattern", pattern, "enforced", random.nextInt(5) == 0));
        if (kind.equals("allow") && !pattern.startsWith("192") && random.nextBoolean()) {
            entry.put("verified", random.nextInt(4) > 0);
        }
        return entry;
    }

    /** Through the APIs, as a client would. */
    private void save(Level level, Map<String, Object> wanted) {
        JsonNode change = Json.read(Json.write(wanted), JsonNode.class);
        List<Reply> writes = new ArrayList<>();
        String discard = "/discard/" + level.scope();
        change.path("inherit")
                .forEach(name -> writes.add(
                        switch (name.asText()) {
                            case "tolerance" -> resetTolerance(level);
                            case "settings" -> ADMIN.rackspace("DELETE", level.settings());
                            default -> ADMIN.api("DELETE", discard);
                        }));
        if (change.has("discard")) {
            writes.add(ADMIN.api("PUT", discard, change.get("discard")));
        }
        if (change.has("requiredHits")) {
            writes.add(ADMIN.torne(
                    "updateSpamAssassinOption",
                    Map.of(
                            "email",
                            level.scope().replace("mailbox:", ""),
                            "preference",
                            "required_hits",
                            "value",
                            change.get("requiredHits").asText())));
        }
        change.path("remove").forEach(entry -> writes.add(delete(level.scope(), entry)));
        change.path("add")
                .forEach(entry -> writes.add(ADMIN.api("POST", "/lists/" + level.scope() + "/entries", entry)));
        if (change.has("tolerance")) {
            Map<String, String> names = Map.of(
                    "min",
                    "possible_spam_min_score",
                    "max",
                    "possible_spam_max_score",
                    "location",
                    "possible_spam_text_location");
            Map<String, String> fields = new HashMap<>();
            change.get("tolerance").forEachEntry((name, value) -> fields.put(names.get(name), value.asText()));
            writes.add(ADMIN.mailprotector(
                    "PUT", level.entity() + "/spam_tolerance.xml", Caller.xml("spam_tolerance", fields)));
        }
        if (change.has("filterLevel")) {
            Map<String, String> fields = new HashMap<>(
                    Map.of("filterLevel", change.get("filterLevel").asText()));
            if (change.has("spamHandling")) {
                fields.put("rsEmail.spamHandling", change.get("spamHandling").asText());
            }
            writes.add(ADMIN.rackspace("PUT", level.settings(), fields));
        }
        writes.forEach(PreviewIT::await);
    }

    /** Changes things through other routes, so that the policies vary in those too. */
    private void disturb(Level level) {
        String mailbox = pick(List.of(tenant.ann(), tenant.bob()));
        await(
                switch (random.nextInt(6)) {
                    case 0 ->
                        ADMIN.torne(
                                "setAddressWhitelist",
                                Map.of("email", mailbox, "emailmask", pick(PATTERNS.subList(0, 2))));
                    case 1 ->
                        ADMIN.torne(
                                "updateSpamAssassinOption",
                                Map.of("email", mailbox, "preference", "required_hits", "value", random.nextInt(9)));
                    case 2 ->
                        ADMIN.rackspace(
                                "PUT",
                                tenant.spam("settings"),
                                Map.of(
                                        "filterLevel",
                                        "on",
                                        "rsEmail.spamHandling",
                                        pick(List.of("delete", "labelSubject", "toFolder"))));
                    case 3 ->
                        ADMIN.mailprotector(
                                "POST",
                                "/user_groups/" + tenant.groupId() + "/allow_block_rules"
                                        + pick(List.of("", "", "/destroy_rules")),
                                "type=block&address=" + pick(PATTERNS.subList(0, 3)));
                    default -> resetTolerance(level);
                });
    }

    private Reply resetTolerance(Level level) {
        return level.scope().equals("provider")
                ? tenant.setTolerance(level.entity(), 220, 280)
                : ADMIN.mailprotector("PUT", level.entity() + "/reset_spam_tolerance.xml", "");
    }

    private static void await(Reply write) {
        assertThat(write.status()).as("%s", write).isBetween(200, 204);
        if (!write.header("X-Sluice-Change").isEmpty()) {
            ADMIN.awaitLive(write);
        }
    }

    private static List<JsonNode> entries(String scope) {
        return ADMIN.api("GET", "/lists/" + scope + "/entries")
                .expect(200)
                .json()
                .path("entries")
                .valueStream()
                .toList();
    }

    private static Reply delete(String scope, JsonNode entry) {
        return ADMIN.api(
                "DELETE", "/lists/" + scope + "/entries/" + entry.path("id").asText());
    }

    private static JsonNode preview(Caller caller, Map<String, Object> change) {
        return caller.api("POST", "/preview", change).expect(200).json();
    }

    private static String summary(JsonNode preview) {
        return preview.get("examined") + " " + preview.get("complete") + " " + preview.get("changed");
    }

    private static String end(JsonNode decision) {
        return decision.path("verdict").asText() + " "
                + decision.at("/action/type").asText();
    }

    private static boolean lacksScore(JsonNode decision) {
        return decision.at("/reason/rule").asText().equals("no_score");
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
