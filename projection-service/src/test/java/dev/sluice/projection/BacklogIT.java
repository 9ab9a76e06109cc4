package dev.sluice.projection;

import static dev.sluice.launcher.process.Component.PROJECTION;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.directory.Domain;
import dev.sluice.events.input.InputEvent;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.scope.Place;
import dev.sluice.events.topic.Topics;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Tenant;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BacklogIT {
    private static final int LARGE = 6000;

    private final Running projection = Feed.SLUICE.process(PROJECTION);
    private final Domain importer = Feed.domain(Feed.id(), Tenant.unique() + ".example");
    private final Domain neighbour = inTheSamePartition();
    private final List<ListEntry> entries = IntStream.range(0, LARGE)
            .mapToObj(n -> Feed.block(importer.scope(), "s" + n + "@" + importer.name()))
            .toList();

    @Test
    void aSmallChangePassesALargeOneInItsPartitionButNotOneOfItsOwnDomain() {
        List<InputEvent> events =
                new ArrayList<>(Feed.change(Place.domain(importer.accountId(), importer.id()), Instant.now(), entries));
        events.add(Feed.delete(importer.scope(), entries.get(LARGE - 1)));
        events.add(Feed.put(neighbour.scope(), Feed.block(neighbour.scope(), "passes@" + neighbour.name())));

        List<String> order = publishedAfter(events);

        assertThat(order.subList(0, LARGE - 1)).contains("+passes");
        assertThat(order)
                .filteredOn(key -> !key.equals("+passes"))
                .isEqualTo(
                        Stream.concat(IntStream.range(0, LARGE).mapToObj(n -> "+s" + n), Stream.of("-s" + (LARGE - 1)))
                                .toList());
    }

    @Test
    void aRecordInTheBacklogThatCannotBeStoredStopsNoOther() throws SQLException {
        List<InputEvent> events =
                entries.stream().map(entry -> Feed.put(importer.scope(), entry)).toList();
        try (Connection database = Feed.SLUICE.database(PROJECTION).connect()) {
            database.createStatement()
                    .execute("alter table entry add constraint unforeseen check (key not like '%:s77@" + importer.name()
                            + "')");

            assertThat(publishedAfter(events)).hasSize(LARGE - 1).doesNotContain("+s77");

            database.createStatement().execute("alter table entry drop constraint unforeseen");
        }
        assertThat(Feed.SLUICE.topic(Topics.DEAD_LETTERS).latest().values())
                .anyMatch(letter -> letter.contains("s77@" + importer.name()));
        assertThat(publishedAfter(events.subList(77, 78))).hasSize(LARGE).endsWith("+s77");
    }

    /** The projection is frozen while they are sent, so that it finds them all waiting. */
    private List<String> publishedAfter(List<InputEvent> events) {
        // A view that is still being built would take them itself, in the order of their keys.
        Feed.view();
        projection.pause();
        try {
            Feed.send(events);
        } finally {
            projection.resume();
        }
        Feed.view();
        return Feed.SLUICE.topic(Topics.EFFECTIVE).records().stream()
                .filter(record -> record.key().endsWith(importer.name().value()))
                .map(record ->
                        (record.value() == null ? "-" : "+") + record.key().replaceAll(".*:|@.*", ""))
                .toList();
    }

    private Domain inTheSamePartition() {
        return Stream.generate(() -> Feed.domain(1, "next." + importer.name()))
                .filter(domain -> Topics.partition(domain.scope()) == Topics.partition(importer.scope()))
                .findFirst()
                .orElseThrow();
    }
}
