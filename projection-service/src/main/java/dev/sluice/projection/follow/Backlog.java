package dev.sluice.projection.follow;

import static java.util.Objects.requireNonNull;

import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.SqlRow;
import dev.sluice.kit.db.Transaction;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * The input records of large changes. Storing them is much quicker than applying them, so the consumer soon reaches what
 * other tenants wrote behind them, also in the same partition.
 */
@Singleton
class Backlog {
    /** A lane or a change with more records than this in one batch is set aside, in slices of this size. */
    private static final int LARGE = Sql.CHUNK;

    private static final String COLUMNS = "id, topic, partition, offsets, keys, contents";
    private static final String OLDEST = " from backlog where id = (select min(id) from backlog)";
    private static final String WAITING = "select unnest(orders) from backlog intersect select unnest($1::text[])";

    private final Database database;

    /** A run of one partition's records. */
    record Slice(long id, List<ConsumerRecord<String, byte[]>> records) {}

    private record Ordered(ConsumerRecord<String, byte[]> record, List<String> orders) {
        boolean isAmong(Set<String> held) {
            return !Collections.disjoint(held, orders);
        }
    }

    Backlog(Database database) {
        this.database = database;
    }

    /** Stores the records that are part of something large, or must stay behind stored ones, and gives the others. */
    Supplier<Uni<List<ConsumerRecord<String, byte[]>>>> settingAside(List<ConsumerRecord<String, byte[]>> records) {
        List<Ordered> batch = records.stream()
                .map(record -> new Ordered(
                        record, Ordering.of(record).map(Ordering::both).orElse(List.of())))
                .toList();
        Map<String, Long> counts = batch.stream()
                .flatMap(each -> each.orders().stream())
                .collect(Collectors.groupingBy(order -> order, Collectors.counting()));
        return () -> database.read(tx -> tx.query(
                        WAITING, row -> row.text(0), (Object) counts.keySet().toArray(String[]::new)))
                .chain(stored -> {
                    Set<String> held = new HashSet<>(stored);
                    counts.keySet().stream()
                            .filter(order -> requireNonNull(counts.get(order)) > LARGE)
                            .forEach(held::add);
                    return split(batch, held);
                });
    }

    /** Removes the slice if it is still the oldest, and says so. It comes back if the transaction fails. */
    Uni<Boolean> take(Transaction tx, Slice slice) {
        return tx.update("delete" + OLDEST + " and id = $1", slice.id()).map(removed -> removed > 0);
    }

    /** The oldest slice with a higher id. */
    Uni<Optional<Slice>> after(long id) {
        return database.read(tx -> tx.first(
                "select " + COLUMNS + " from backlog where id = (select min(id) from backlog where id > $1)",
                Backlog::slice,
                id));
    }

    Uni<Void> remove(Slice slice) {
        return database.read(tx -> tx.run("delete from backlog where id = $1", slice.id()));
    }

    /** When the oldest record that waits was written. */
    Uni<Optional<Instant>> since() {
        return database.read(tx -> tx.first("select written" + OLDEST, row -> row.time(0)));
    }

    private Uni<List<ConsumerRecord<String, byte[]>>> split(List<Ordered> batch, Set<String> held) {
        // A record that is set aside takes its lane and its change along, since the backlog may be applied at once.
        boolean grew = !held.isEmpty();
        while (grew) {
            int before = held.size();
            batch.stream().filter(each -> each.isAmong(held)).forEach(each -> held.addAll(each.orders()));
            grew = held.size() > before;
        }
        List<ConsumerRecord<String, byte[]>> now = new ArrayList<>();
        Map<TopicPartition, List<Ordered>> later = new LinkedHashMap<>();
        for (Ordered each : batch) {
            if (each.isAmong(held)) {
                later.computeIfAbsent(
                                new TopicPartition(
                                        each.record().topic(), each.record().partition()),
                                unused -> new ArrayList<>())
                        .add(each);
            } else {
                now.add(each.record());
            }
        }
        return later.isEmpty()
                ? Uni.createFrom().item(now)
                : database.transaction(tx ->
                                Sql.each(later.values(), run -> Sql.inChunks(run, slice -> store(tx, slice))))
                        .replaceWith(now);
    }

    private static Uni<Void> store(Transaction tx, List<Ordered> run) {
        ConsumerRecord<String, byte[]> first = run.get(0).record();
        return tx.run(
                "insert into backlog (topic, partition, written, orders, offsets, keys, contents) values ($1, $2, to_timestamp($3::bigint / 1000.0), $4, $5, $6, $7)",
                first.topic(),
                first.partition(),
                Math.max(0, Math.min(first.timestamp(), System.currentTimeMillis())),
                run.stream().flatMap(each -> each.orders().stream()).distinct().toArray(String[]::new),
                Sql.numbers(run, each -> each.record().offset()),
                Sql.texts(run, each -> each.record().key()),
                run.stream().map(each -> Buffer.buffer(each.record().value())).toArray(Buffer[]::new));
    }

    private static Slice slice(SqlRow row) {
        List<Long> offsets = row.array(3, Long.class);
        List<String> keys = row.array(4, String.class);
        List<Buffer> contents = row.array(5, Buffer.class);
        return new Slice(
                row.number(0),
                IntStream.range(0, keys.size())
                        .mapToObj(i -> new ConsumerRecord<>(
                                row.text(1),
                                (int) row.number(2),
                                offsets.get(i),
                                keys.get(i),
                                contents.get(i).getBytes()))
                        .toList());
    }
}
