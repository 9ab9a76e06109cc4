package dev.sluice.trace;

import static dev.sluice.testkit.Eventually.eventually;
import static dev.sluice.trace.Stack.ADMIN;
import static dev.sluice.trace.Stack.SLUICE;
import static dev.sluice.trace.Stack.mail;
import static dev.sluice.trace.Stack.search;
import static dev.sluice.trace.Stack.store;
import static dev.sluice.trace.Stack.subjects;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.message.DecisionRecord;
import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.process.Component;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Tenant;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@QuarkusTest
class MessagesIT {
    /** It has no time for a second step of any search, and keeps ten days. */
    private static Running hasty;

    private final Tenant tenant = Tenant.create(ADMIN);
    private final String inDomain = "scope=domain:" + tenant.domain();

    private static Caller hasty() {
        if (hasty == null) {
            hasty = SLUICE.replica(
                            Component.TRACE,
                            Map.of(
                                    "SLUICE_MESSAGES_SEARCH_TIME",
                                    "0s",
                                    "SLUICE_MESSAGES_RETENTION",
                                    "10d",
                                    "SLUICE_CONSUME",
                                    "false"))
                    .start();
        }
        return ADMIN.at(hasty.url());
    }

    @Test
    void aDecisionWithAMessageIsFoundAsTextAndATrialIsNot() {
        ADMIN.awaitLive(tenant.add("blacklist", "@spam.example"));
        SLUICE.edge().decide(Map.of("recipient", tenant.ann(), "sender", "trial@shop.example"));
        SLUICE.edge()
                .decide(Map.of(
                        "recipient", tenant.at("Ann+x"),
                        "sender", "'; drop table message; --\0@esp.example",
                        "headerFrom", "=?UTF-8?Q?B=C3=B6cker?=\r\n <News@mail.Bücher.example>",
                        "score", "7.30",
                        "message",
                                Map.of(
                                        "queueId",
                                        "4F3A1",
                                        "subject",
                                        "=?UTF-8?Q?=C3=96ppet_=00?= 100% <b>\\" + "x".repeat(9000))));

        eventually(() -> assertThat(subjects(ADMIN, inDomain)).hasSize(1));
        JsonNode found = search(ADMIN, inDomain).at("/messages/0");
        assertThat(found.path("subject").asText())
                .startsWith("Öppet \ufffd 100% <b>\\xx")
                .hasSize(400);
        assertThat(Stream.of(
                                "/via",
                                "/recipient",
                                "/mailbox",
                                "/headerFrom",
                                "/verdict",
                                "/action/type",
                                "/reason/rule")
                        .map(field -> found.at(field).asText()))
                .containsExactly(
                        "http",
                        tenant.at("Ann+x"),
                        tenant.ann(),
                        "Böcker <News@mail.Bücher.example>",
                        "spam",
                        "to_folder",
                        "score");
        assertThat(ADMIN.api("GET", "/messages/" + found.path("id").asText()).json())
                .isEqualTo(found);
        for (String query : List.of(
                "sender=Bücher.example",
                "sender=<news@mail.xn--bcher-kva.example>",
                "sender=esp.example",
                "search=öPPET",
                "search=4f3a1",
                "search=%",
                "search=\\")) {
            String[] parts = query.split("=");
            assertThat(subjects(ADMIN, inDomain + "&" + parts[0] + "=" + Http.encode(parts[1])))
                    .as(query)
                    .hasSize(1);
        }
        assertThat(subjects(ADMIN, inDomain + "&search=_")).isEmpty();
    }

    @Test
    void thePolicyPortRecordsOnlyWhatItRefuses() throws IOException {
        ADMIN.awaitLive(tenant.add("blacklist", "@spam.example"));
        int port = Integer.parseInt(SLUICE.process(Component.EDGE).environment().get("SLUICE_EDGE_POLICY_PORT"));
        try (Socket postfix = new Socket(InetAddress.getLoopbackAddress(), port)) {
            for (String sender : List.of("a@shop.example", "a@spam.example")) {
                postfix.getOutputStream()
                        .write("recipient=%s\nsender=%s\n\n"
                                .formatted(tenant.ann(), sender)
                                .getBytes(UTF_8));
            }
            eventually(() -> assertThat(search(ADMIN, inDomain).path("messages"))
                    .map(row ->
                            row.path("via").asText() + " " + row.path("sender").asText() + " " + row.path("action"))
                    .containsExactly("policy a@spam.example {\"type\":\"reject\"}"));
        }
    }

    @Test
    void anySearchFindsWhatAPlainFilterFindsPageByPageEvenWhenCutShort() {
        Random random = new Random(1);
        List<String> senders = List.of(
                "a@shop.example",
                "a+tag@shop.example",
                "b@mail.shop.example",
                "a@myshop.example",
                "c@shop.co.uk",
                "c@mail.shop.co.uk",
                "d@other.co.uk",
                "prvs=1=a@shop.example",
                "e@gmx.de",
                "e@mail.gmx.de");
        Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        List<DecisionRecord> all = Stream.generate(() -> mail(tenant, draft -> {
                    draft.mailbox = pick(random, List.of("ann", "ann", "bob", "new", "new+x"));
                    // Many share a millisecond.
                    draft.time = now.minus(Duration.ofHours(random.nextInt(120)));
                    draft.senders = Stream.generate(() -> pick(random, senders))
                            .limit(1 + random.nextInt(3))
                            .toList();
                    draft.subject =
                            pick(random, List.of("Invoice", "Your INVOICE", "Größe", "Hello", "Hello", "Hello"));
                    draft.verdict = pick(random, List.of("clean", "possible_spam", "spam"));
                }))
                .limit(400)
                .toList();
        store(all);
        List<List<Filter>> choices = filters(now);

        int cutShort = 0;
        for (int round = 0; round < 60; round++) {
            List<Filter> filters =
                    choices.stream().map(choice -> pick(random, choice)).toList();
            String query = filters.stream().map(Filter::query).collect(Collectors.joining("&", "limit=20&", ""));
            List<JsonNode> pages = pages(round % 2 == 0 ? ADMIN : hasty(), query);

            assertThat(pages.stream().flatMap(page -> page.findValuesAsText("id").stream()))
                    .as(query)
                    .containsExactlyElementsOf(all.stream()
                            .filter(record -> filters.stream()
                                    .allMatch(filter -> filter.fits().test(record)))
                            .map(record -> record.id().toString())
                            .sorted(Comparator.reverseOrder())
                            .toList());
            assertThat(pages.get(pages.size() - 1).path("complete").asBoolean()).isTrue();
            cutShort += pages.get(0).path("complete").asBoolean() ? 0 : 1;
        }
        assertThat(cutShort).isPositive();
    }

    @Test
    void anIdFindsItsMessageAndASenderCannotTakeAWordForOne() {
        String unique = Tenant.unique();
        store(List.of(
                mail(tenant, draft -> draft.subject = "An invoice"),
                mail(tenant, draft -> {
                    draft.subject = "by a word";
                    draft.messageId = "<invoice>";
                }),
                mail(tenant, draft -> {
                    draft.subject = "by its ids";
                    draft.queueId = "Q" + unique;
                    draft.messageId = "<" + unique + "@Shop.example> (added by relay.example)";
                })));

        for (String id : List.of(
                "q" + unique,
                unique + "@shop.example",
                "<" + unique + "@SHOP.example>",
                "<" + unique + "@shop.example> (as pasted)")) {
            assertThat(subjects(ADMIN, "search=" + Http.encode(id))).containsExactly("by its ids");
        }
        assertThat(subjects(ADMIN, inDomain + "&search=" + unique)).isEmpty();
        assertThat(subjects(ADMIN, inDomain + "&search=invoice")).containsExactly("by a word", "An invoice");
    }

    @Test
    void aRecordIsStoredAndCountedOnceAndABadOneStopsNothing() {
        DecisionRecord spam = mail(tenant, draft -> draft.verdict = "spam");
        DecisionRecord early = mail(tenant, draft -> draft.time = Instant.now().plus(Duration.ofDays(3)));
        DecisionRecord expired =
                mail(tenant, draft -> draft.time = Instant.now().minus(Duration.ofDays(32)));
        SLUICE.topic(Topics.DECISIONS).send(0, "torn", "{\"schema\":1,");
        SLUICE.topic(Topics.DECISIONS).send(0, "empty", null);
        store(List.of(spam, spam, early, expired, mail(tenant, draft -> draft.mailbox = "bob")));
        store(List.of(spam, mail(tenant, draft -> draft.time = Instant.now().minus(Duration.ofDays(2)))));

        assertThat(subjects(ADMIN, inDomain)).hasSize(3);
        eventually(() -> assertThat(totals(inDomain)).isEqualTo("2 0 1 [{\"domain\":\"shop.example\",\"count\":1}]"));
        assertThat(totals("scope=mailbox:" + tenant.bob())).isEqualTo("1 0 0 []");
        assertThat(totals("scope=group:" + tenant.groupId() + "&since=" + spam.time()))
                .startsWith("0 0 1");
        eventually(() -> assertThat(SLUICE.topic(Topics.DEAD_LETTERS).latest().values())
                .anyMatch(letter -> letter.contains("torn"))
                .anyMatch(letter -> letter.contains("no value"))
                .anyMatch(letter -> letter.contains("check the clock of the node mx1"))
                .noneMatch(letter -> letter.contains("\"value\"")));
    }

    @Test
    void aDeletePurgesRecordsAndTotalsAndKeepsLateOnesOut() throws SQLException {
        String sender = "a@" + Tenant.unique() + ".example";
        Consumer<Stack.Draft> spamToBob = draft -> {
            draft.mailbox = "bob";
            draft.verdict = "spam";
            draft.senders = List.of(sender);
        };
        store(List.of(mail(tenant, spamToBob), mail(tenant, draft -> draft.subject = "stays")));
        eventually(() -> assertThat(totals(inDomain)).startsWith("1 0 1"));

        ADMIN.mailprotector("DELETE", "/users/" + tenant.bobId() + ".xml").expect(200);

        eventually(() -> assertThat(totals(inDomain)).isEqualTo("1 0 0 []"));
        assertThat(count("spam_total where domain = '%s'".formatted(sender.substring(2))))
                .isZero();
        store(List.of(mail(tenant, spamToBob), mail(tenant, draft -> draft.subject = "later")));
        assertThat(subjects(ADMIN, inDomain)).containsExactly("later", "stays");

        ADMIN.mailprotector("DELETE", "/accounts/" + tenant.accountId() + ".xml")
                .expect(200);

        eventually(() -> assertThat(count("message where account_id = " + tenant.accountId()))
                .isZero());
        eventually(() -> assertThat(count("deleted where purged_at is null")).isZero());
    }

    @Test
    void afterAMoveEachAccountSeesTheMailOfItsOwnTime() {
        Tenant other = Tenant.create(ADMIN);
        DecisionRecord before = mail(tenant, draft -> draft.subject = "before");
        store(List.of(before));
        eventually(() -> assertThat(totals(inDomain)).startsWith("1 0 0"));

        ADMIN.mailprotector(
                        "POST",
                        "/domains/" + tenant.domainId() + "/move.xml",
                        "<account_id>" + other.accountId() + "</account_id>")
                .expect(200);

        for (String scope :
                List.of("account:" + other.accountId(), "domain:" + tenant.domain(), "mailbox:" + tenant.ann())) {
            Caller newOwner = ADMIN.newKey(scope, "read");
            assertThat(subjects(newOwner, "")).isEmpty();
            assertThat(totals("scope=" + scope)).isEqualTo("0 0 0 []");
            newOwner.api("GET", "/messages/" + before.id()).expect(403);
            assertThat(newOwner.api("POST", "/preview", Map.of("add", List.of()))
                            .expect(200)
                            .json()
                            .path("examined")
                            .asInt())
                    .isZero();
        }
        assertThat(subjects(ADMIN.newKey("account:" + tenant.accountId(), "read"), ""))
                .containsExactly("before");
    }

    @Test
    void aDayPastTheRetentionIsDroppedWhole() throws SQLException {
        Instant old = Instant.now().minus(Duration.ofDays(12));
        store(List.of(mail(tenant, draft -> draft.time = old), mail(tenant, draft -> draft.subject = "young")));
        hasty();

        eventually(() -> assertThat(subjects(ADMIN, inDomain)).containsExactly("young"));
        assertThat(count("pg_tables where tablename like '%"
                        + old.toString().substring(0, 10).replace("-", "") + "'"))
                .isZero();
    }

    @Test
    void aLostDatabaseGetsBackWhatKafkaStillHas() throws SQLException {
        store(List.of(mail(tenant, draft -> draft.subject = "lost")));
        assertThat(count(
                        "purged",
                        "with purged as (delete from message where domain_id = %d returning 1)"
                                .formatted(tenant.domainId())))
                .isOne();

        SLUICE.run(Component.TRACE, "restored");

        assertThat(subjects(ADMIN, inDomain)).containsExactly("lost");
    }

    @ParameterizedTest
    @CsvSource({
        "/messages?since=yesterday,since must be a date",
        "/messages?since=2027-03-04&until=2027-03-01,until must not be before since",
        "/messages?sender=*yacht*,is not an address or a domain",
        "/messages?verdict=ham,verdict must be one of",
        "/messages?search=a%00b,control character",
        "/messages?after=1,after must be",
        "/messages/1-1-1-1-1,a message's id must be",
        "/statistics?until=2027-02-30,until must be a date"
    })
    void aBadValueIsNamed(String path, String cause) {
        assertThat(ADMIN.api("GET", path).expect(400).json().path("detail").asText())
                .contains(cause);
    }

    private record Filter(String query, Predicate<DecisionRecord> fits) {
        static final Filter NONE = new Filter("", record -> true);

        static Filter sender(String typed, String expression) {
            return new Filter(
                    "sender=" + Http.encode(typed),
                    record -> record.message().senders().stream().anyMatch(sender -> sender.matches(expression)));
        }
    }

    /** The choices for each parameter. */
    private List<List<Filter>> filters(Instant now) {
        Instant middle = now.minus(Duration.ofHours(50));
        LocalDate day = LocalDate.ofInstant(middle, ZoneOffset.UTC);
        return List.of(
                List.of(
                        new Filter(inDomain, record -> true),
                        new Filter("scope=account:" + tenant.accountId(), record -> true),
                        new Filter(
                                "scope=group:" + tenant.groupId(),
                                record -> record.mailbox().startsWith("ann")),
                        new Filter(
                                "scope=mailbox:" + tenant.bob(),
                                record -> record.mailbox().startsWith("bob")),
                        new Filter(
                                "scope=mailbox:" + tenant.at("new"),
                                record -> record.mailbox().startsWith("new"))),
                List.of(
                        Filter.NONE,
                        Filter.sender("a@shop.example", "a@shop.example"),
                        Filter.sender("a+tag@shop.example", "a\\+tag@shop.example"),
                        Filter.sender("Shop.example.", ".*[@.]shop.example"),
                        Filter.sender("*.shop.example", ".*\\.shop.example"),
                        Filter.sender("@shop.co.uk", ".*shop.co.uk"),
                        Filter.sender("co.uk", ".*co.uk"),
                        Filter.sender("gmx.de", ".*gmx.de")),
                List.of(
                        Filter.NONE,
                        Filter.NONE,
                        new Filter(
                                "verdict=SPAM",
                                record -> record.outcome().verdict().equals("spam"))),
                List.of(
                        Filter.NONE,
                        Filter.NONE,
                        new Filter(
                                "search=voic",
                                record -> record.message().subject().matches("(?i).*invoice")),
                        new Filter(
                                "search=GR%C3%96",
                                record -> record.message().subject().equals("Größe"))),
                List.of(
                        Filter.NONE,
                        Filter.NONE,
                        new Filter("since=" + middle, record -> !record.time().isBefore(middle)),
                        new Filter(
                                "until=" + middle.atOffset(ZoneOffset.ofHours(2)),
                                record -> record.time().isBefore(middle)),
                        new Filter(
                                "since=" + day + "&until=" + day,
                                record -> record.time().toString().startsWith(day.toString()))));
    }

    private static List<JsonNode> pages(Caller caller, String query) {
        List<JsonNode> pages = new ArrayList<>(List.of(search(caller, query)));
        for (JsonNode next = pages.get(0).get("next");
                !next.isNull();
                next = pages.get(pages.size() - 1).get("next")) {
            pages.add(search(caller, query + "&after=" + next.asText()));
        }
        return pages;
    }

    /** Clean, possible spam and spam over all days, and then the senders of the spam. */
    private static String totals(String query) {
        JsonNode answer = ADMIN.api("GET", "/statistics?" + query).expect(200).json();
        return Stream.of("clean", "possibleSpam", "spam")
                        .map(verdict -> answer.findValues(verdict).stream()
                                        .mapToInt(JsonNode::asInt)
                                        .sum() + " ")
                        .collect(Collectors.joining())
                + answer.path("spamSenders");
    }

    private static long count(String rows) throws SQLException {
        return count(rows, "");
    }

    private static long count(String rows, String with) throws SQLException {
        try (Connection database = SLUICE.database(Component.TRACE).connect();
                ResultSet result = database.createStatement().executeQuery(with + " select count(*) from " + rows)) {
            result.next();
            return result.getLong(1);
        }
    }

    private static <T> T pick(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
