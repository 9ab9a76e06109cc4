package dev.sluice.projection;

import static dev.sluice.projection.Feed.SLUICE;
import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.address.LocalPart;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.directory.MailboxType;
import dev.sluice.events.directory.UserType;
import dev.sluice.events.effective.DomainRecord;
import dev.sluice.events.effective.Keys;
import dev.sluice.events.input.InputEvent;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.process.Component;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Tenant;
import dev.sluice.testkit.Topic;
import io.quarkus.test.junit.QuarkusTest;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class ViewIT {
    private static final Topic EFFECTIVE = SLUICE.topic(Topics.EFFECTIVE);

    private final Domain domain = Feed.domain(Feed.id(), Tenant.unique() + ".example");

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4})
    void duplicatesAndAnyOrderGiveTheViewOfTheLatestState(long seed) {
        World world = new World(seed, 400);
        List<InputEvent> events = world.events();
        if (seed > 1) {
            events.addAll(world.events());
            Collections.shuffle(events, new Random(seed));
        }
        Feed.send(events);
        assertThat(world.view()).hasSizeGreaterThan(20);
        assertThat(only(Feed.view(), world::owns)).isEqualTo(world.view());
    }

    @Test
    void aRebuildGivesTheSameViewAndRemovesWhatDoesNotBelong() throws SQLException {
        Feed.send(new World(5, 400).events());
        Map<String, String> before = Feed.view();
        EFFECTIVE.send(0, "domain:stray.example", "{}");
        try (Connection database = SLUICE.database(Component.PROJECTION).connect()) {
            database.createStatement()
                    .execute("update item set counter = counter + 1000000000, content = null, name = null");
        }

        SLUICE.run(Component.PROJECTION, "rebuild");

        Map<String, String> after = Feed.view();
        assertThat(after.remove(Keys.VIEW_COMPLETE)).isNotNull().isNotEqualTo(before.remove(Keys.VIEW_COMPLETE));
        assertThat(after).isEqualTo(before);
    }

    @Test
    void aMailingListThatAnEarlierReleasePublishedGetsItsMarkAtTheNextStart() throws SQLException {
        Mailbox team = new Mailbox(
                Feed.id(),
                domain.id(),
                null,
                LocalPart.parse("team"),
                UserType.MAILING_LIST,
                MailboxType.STANDARD,
                null);
        Feed.send(Feed.put(domain), Feed.put(team));
        String key = "mailbox:team@" + domain.name();
        String marked = Feed.view().get(key);
        String unmarked = marked.replace(",\"mailingList\":true", "");
        assertThat(unmarked).isNotEqualTo(marked);
        EFFECTIVE.send(0, key, unmarked);
        try (Connection database = SLUICE.database(Component.PROJECTION).connect()) {
            database.createStatement()
                    .execute("update effective set content = '%s' where key = '%s'".formatted(unmarked, key));
        }

        try (Running replica = SLUICE.replica(Component.PROJECTION, Map.of("SLUICE_CONSUME", "false"))) {
            replica.start();
            eventually(() -> assertThat(Feed.view()).containsEntry(key, marked));
        }
    }

    @Test
    void oneNewEntryIsOneRecordAndARepeatIsNone() {
        List<InputEvent> setUp = new ArrayList<>(List.of(Feed.put(domain)));
        IntStream.range(0, 1500).forEach(n -> setUp.add(Feed.put(Feed.mailbox(domain, "user" + n, null))));
        Feed.send(setUp);
        assertThat(only(Feed.view(), key -> key.endsWith(domain.name().value())))
                .hasSize(1501);

        ListEntry entry = Feed.block(domain.scope(), "ads@" + domain.name());
        Feed.send(Feed.put(domain.scope(), entry), Feed.put(domain.scope(), entry), Feed.put(domain));
        Feed.view();

        assertThat(published(domain.name().value())).hasSize(1502);
    }

    @Test
    void aDomainsChangesComeOutInTheirOrder() {
        ListEntry first = Feed.block(domain.scope(), "a@" + domain.name());
        ListEntry second = Feed.block(domain.scope(), "b@" + domain.name());
        Scope lane = domain.scope();
        Feed.send(Feed.put(lane, second), Feed.put(lane, first), Feed.delete(lane, second), Feed.put(lane, second));
        Feed.view();
        assertThat(published(domain.name().value()))
                .map(record ->
                        (record.value() == null ? "-" : "+") + record.key().replaceAll(".*:|@.*", ""))
                .containsExactly("+b", "+a", "-b", "+b");
    }

    @Test
    void anAccountsToleranceReachesMoreDomainsThanFitInOneTurn() {
        List<Domain> domains = IntStream.range(0, 1200)
                .mapToObj(n -> Feed.domain(domain.accountId(), "d" + n + "." + domain.name()))
                .toList();
        Feed.send(domains.stream().map(Feed::put).toList());
        Feed.view();
        Scope account = Scope.account(domain.accountId());

        Feed.send(Feed.put(account, Feed.tolerance(account, 77)));

        eventually(() -> {
            Map<String, String> view = EFFECTIVE.latest();
            assertThat(domains)
                    .map(each -> Feed.read(view, Keys.domain(each.name()), DomainRecord.class))
                    .allMatch(record -> record.threshold().from().equals(account));
        });
    }

    @Test
    void aBadRecordStopsNothingAndDeletesNothing() {
        Mailbox ann = Feed.mailbox(domain, "ann", null);
        Feed.send(Feed.put(domain), Feed.put(ann));
        Map<String, String> before = Feed.view();
        double counted = SLUICE.process(Component.PROJECTION).metric("sluice_dead_letters_total");
        String delete = Json.write(Feed.delete(domain.scope(), domain));
        int partition = Topics.partition(domain.scope());
        InputEvent misplaced = Feed.put(domain.scope(), Feed.tolerance(domain.scope(), 5));
        List<Topic.Entry> bad = List.of(
                new Topic.Entry(partition, domain.key(), null),
                new Topic.Entry(partition, ann.key(), delete),
                new Topic.Entry(partition, domain.key(), "\0" + delete),
                new Topic.Entry(partition, domain.key(), delete.substring(0, 40)),
                new Topic.Entry(partition, domain.key(), delete.replace("\"schema\":1", "\"schema\":2")),
                new Topic.Entry(partition, domain.key(), delete.replaceFirst("\"time\":\"", "\"time\":\"+99999")),
                new Topic.Entry(
                        partition,
                        domain.key(),
                        Json.write(Feed.put(new Domain(domain.id(), -1, domain.name(), null)))),
                new Topic.Entry(partition, misplaced.key(), Json.write(misplaced)));

        SLUICE.topic(Topics.DIRECTORY).send(bad);

        assertThat(Feed.view()).isEqualTo(before);
        assertThat(SLUICE.process(Component.PROJECTION).metric("sluice_dead_letters_total"))
                .isEqualTo(counted + bad.size());
        assertThat(SLUICE.topic(Topics.DEAD_LETTERS).latest().values())
                .hasSizeGreaterThanOrEqualTo(bad.size())
                .anyMatch(letter -> letter.contains("schema version 2"));
    }

    @Test
    void unknownFieldsAreIgnored() {
        String event = Json.write(Feed.put(domain)).replace("{\"", "{\"later\":[1],\"");
        SLUICE.topic(Topics.DIRECTORY).send(Topics.partition(domain.scope()), domain.key(), event);
        assertThat(Feed.view()).containsKey(Keys.domain(domain.name()));
    }

    private static List<ConsumerRecord<String, String>> published(String keyEnding) {
        return EFFECTIVE.records().stream()
                .filter(record -> record.key().endsWith(keyEnding))
                .toList();
    }

    private static Map<String, String> only(Map<String, String> view, Predicate<String> keys) {
        Map<String, String> part = new TreeMap<>(view);
        part.keySet().removeIf(keys.negate());
        return part;
    }
}
