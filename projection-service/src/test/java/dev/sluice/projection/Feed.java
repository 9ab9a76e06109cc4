package dev.sluice.projection;

import dev.sluice.events.Source;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.address.LocalPart;
import dev.sluice.events.directory.DirectoryItem;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.directory.MailboxType;
import dev.sluice.events.directory.UserType;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.input.ChangeId;
import dev.sluice.events.input.ChangeStamp;
import dev.sluice.events.input.Fact;
import dev.sluice.events.input.InputEvent;
import dev.sluice.events.input.Version;
import dev.sluice.events.list.Kind;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.PreferencesBlock;
import dev.sluice.events.settings.Score;
import dev.sluice.events.settings.TagLocation;
import dev.sluice.events.settings.Tolerance;
import dev.sluice.events.settings.ToleranceBlock;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.process.Component;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Eventually;
import dev.sluice.testkit.InProcess;
import dev.sluice.testkit.Topic;
import io.quarkus.test.common.QuarkusTestResource;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes input events as the services do, with ids and change numbers that no real service here reaches. */
@QuarkusTestResource(InProcess.class)
final class Feed {
    static final Deployment SLUICE = Deployment.shared().start(Component.TOLERANCE, Component.PROJECTION);

    private static final AtomicLong NUMBERS = new AtomicLong(1_000_000);

    private static volatile boolean sentMuch;

    private Feed() {}

    static long id() {
        return NUMBERS.incrementAndGet();
    }

    static Domain domain(long account, String name) {
        return new Domain(id(), account, new DomainName(name), null);
    }

    static Mailbox mailbox(Domain domain, String name, Long group) {
        return new Mailbox(id(), domain.id(), group, new LocalPart(name), UserType.USER, MailboxType.STANDARD, null);
    }

    static Mailbox alias(Domain domain, String name, Mailbox target) {
        return new Mailbox(
                id(), domain.id(), null, new LocalPart(name), UserType.ALIAS, MailboxType.STANDARD, target.id());
    }

    static ToleranceBlock tolerance(Scope scope, int min) {
        return new ToleranceBlock(scope, new Tolerance(new Score(min), new Score(1000), TagLocation.SUBJECT, "?"));
    }

    static ListEntry block(Scope scope, String pattern) {
        return new ListEntry(id(), scope, Kind.BLOCK, Pattern.ofCanonical(pattern), pattern, null, null, false);
    }

    static InputEvent put(DirectoryItem item) {
        return put(item.lane(), item);
    }

    static InputEvent put(Scope lane, Fact fact) {
        return new InputEvent(InputEvent.SCHEMA, new Version(1, id()), Instant.now(), lane, null, null, fact);
    }

    static InputEvent delete(Scope lane, Fact fact) {
        return new InputEvent(InputEvent.SCHEMA, new Version(1, id()), Instant.now(), lane, null, fact, null);
    }

    /** The events of one request in one lane. Only the last ends it. */
    static List<InputEvent> change(Place place, Instant time, List<? extends Fact> facts) {
        ChangeId id = new ChangeId(Source.DOMAIN_SPAM, new Version(1, id()));
        return IntStream.range(0, facts.size())
                .mapToObj(index -> new InputEvent(
                        InputEvent.SCHEMA,
                        id.version(),
                        time,
                        place.lane(),
                        new ChangeStamp(id, "someKey", place, index == facts.size() - 1 ? 1 : null),
                        null,
                        facts.get(index)))
                .toList();
    }

    static void send(InputEvent... events) {
        send(List.of(events));
    }

    static void send(List<InputEvent> events) {
        sentMuch |= events.size() > 1000;
        events.stream()
                .collect(Collectors.groupingBy(event -> topicOf(event.subject())))
                .forEach((topic, own) ->
                        SLUICE.topic(topic).send(own.stream().map(Feed::entry).toList()));
    }

    /** The published view, once all that was sent is in it: a marker follows on each partition of each topic. */
    static Map<String, String> view() {
        Map<String, String> view = viewAfterMarkers();
        if (!sentMuch) {
            return view;
        }
        // Markers pass what is in the backlog.
        Eventually.patiently().until(() -> backlog() == 0);
        sentMuch = false;
        return viewAfterMarkers();
    }

    static long backlog() throws SQLException {
        try (Connection database = SLUICE.database(Component.PROJECTION).connect();
                ResultSet count = database.createStatement().executeQuery("select count(*) from backlog")) {
            count.next();
            return count.getLong(1);
        }
    }

    private static Map<String, String> viewAfterMarkers() {
        List<String> markers = new ArrayList<>();
        for (String topic : Topics.INPUTS) {
            List<Topic.Entry> entries = new ArrayList<>();
            for (int partition = 0; partition < Topics.INPUT_PARTITIONS; partition++) {
                Domain domain = domain(1, "m" + id() + ".marker");
                Mailbox mailbox = mailbox(domain, "m", null);
                Fact fact = switch (topic) {
                    case Topics.DIRECTORY -> domain;
                    case Topics.TOLERANCE -> tolerance(domain.scope(), 1);
                    default -> block(mailbox.scope(), "@" + domain.name());
                };
                markers.add(
                        topic.equals(Topics.TOLERANCE)
                                ? '"' + domain.scope().toString() + '"'
                                : domain.name().value());
                InputEvent event = put(domain.scope(), fact);
                entries.add(new Topic.Entry(partition, event.key(), Json.write(event)));
                if (topic.equals(Topics.TOLERANCE)) {
                    SLUICE.topic(Topics.DIRECTORY).send(List.of(entry(put(domain))));
                }
            }
            SLUICE.topic(topic).send(entries);
        }
        Map<String, String> view =
                new TreeMap<>(Eventually.patiently().until(SLUICE.topic(Topics.EFFECTIVE)::latest, found -> {
                    String text = found.toString();
                    return markers.stream().allMatch(text::contains);
                }));
        view.keySet().removeIf(key -> key.endsWith(".marker"));
        return view;
    }

    static <T extends EffectiveRecord> T read(Map<String, String> view, String key, Class<T> type) {
        return Json.read(view.getOrDefault(key, "null"), type);
    }

    private static Topic.Entry entry(InputEvent event) {
        return new Topic.Entry(Topics.partition(event.lane()), event.key(), Json.write(event));
    }

    private static String topicOf(Fact fact) {
        if (fact instanceof DirectoryItem) {
            return Topics.DIRECTORY;
        }
        if (fact instanceof PreferencesBlock) {
            return Topics.SPAMASSASSIN;
        }
        return fact instanceof ToleranceBlock ? Topics.TOLERANCE : Topics.DOMAIN_SPAM;
    }
}
