package dev.sluice.projection.follow;

import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.Keys;
import dev.sluice.events.effective.ViewComplete;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.DatabaseOutage;
import dev.sluice.kit.db.Retry;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.kafka.KafkaClients;
import dev.sluice.kit.kafka.TopicScan;
import dev.sluice.outbox.DeadLetters;
import dev.sluice.outbox.Outbox;
import dev.sluice.outbox.OutboxRecord;
import dev.sluice.projection.history.History;
import dev.sluice.projection.view.Fanout;
import dev.sluice.projection.view.Input;
import dev.sluice.projection.view.ViewState;
import dev.sluice.projection.view.ViewTransaction;
import dev.sluice.projection.view.ViewWriter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.scheduler.Scheduled;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jboss.logging.Logger;

/**
 * Builds and publishes the whole view, at the first start and for the recovery commands. A pending build is recorded in the
 * database, so any replica finishes one whose process died.
 */
@Singleton
class ViewBuilder {
    private static final Logger LOG = Logger.getLogger(ViewBuilder.class);

    // The generation comes from the clock,
    // because a database that was lost or restored does not know which generations were used.
    private static final String BEGIN = """
            update view_state set complete = false, builder = null,
                generation = greatest(generation + 1, (extract(epoch from now()) * 1000)::bigint)
            """;
    private static final String CLAIM = """
            update view_state set builder = $1, builder_heard = now()
            where not complete and (builder is null or builder = $1 or builder_heard < now() - interval '15 seconds')
            """;
    private static final String NOT_IN_VIEW = """
            select unnest($1::text[]) collate "C"
            except select key from effective where key = any($1)
            except select key from entry where key = any($1) and content is not null
            """;

    private final String self = UUID.randomUUID().toString();
    private final AtomicInteger complete = new AtomicInteger();
    private final TopicScan scan;
    private final KafkaClients kafka;
    private final DeadLetters deadLetters;
    private final History history;
    private final InputApplier applier;
    private final Retry retry;
    private final Database database;
    private final Outbox outbox;
    private final ViewWriter writer;

    /** Another process has taken the build over, or a new one has begun. */
    private static final class Superseded extends RuntimeException {}

    ViewBuilder(
            TopicScan scan,
            KafkaClients kafka,
            DeadLetters deadLetters,
            History history,
            InputApplier applier,
            Retry retry,
            MeterRegistry registry,
            Database database,
            Outbox outbox,
            ViewWriter writer) {
        this.retry = retry;
        this.scan = scan;
        this.kafka = kafka;
        this.deadLetters = deadLetters;
        this.history = history;
        this.applier = applier;
        registry.gauge("sluice.projection.view.complete", complete);
        this.database = database;
        this.outbox = outbox;
        this.writer = writer;
    }

    /** Requests a build, and deletes the view-complete record so that readers keep their view until the build ends. */
    void begin(boolean forgetInputs) {
        Sql.blocking(() -> database.transaction(tx -> tx.run(BEGIN)
                .chain(() -> forgetInputs
                        ? tx.run("truncate item, block, entry, list_size, effective, fanout")
                        : Uni.createFrom().voidItem())
                // What waits to be sent is superseded, and after a restore it is stale.
                .chain(() -> tx.run("delete from outbox where topic = $1", Topics.EFFECTIVE))
                .chain(() -> outbox.append(tx, List.of(ViewTransaction.record(Keys.VIEW_COMPLETE, null, null))))));
    }

    @Scheduled(
            every = "1s",
            concurrentExecution = Scheduled.ConcurrentExecution.SKIP,
            skipExecutionIf = Scheduled.ApplicationNotRunning.class)
    void buildWhenDue() throws InterruptedException {
        try {
            finish();
        } catch (RuntimeException e) {
            if (!DatabaseOutage.caused(e)) {
                LOG.warn("Cannot build the view, and will try again", e);
            }
        }
    }

    /** Runs a pending build, unless another process is running it. Returns whether the view was already complete. */
    private boolean finish() throws InterruptedException {
        ViewState state = Sql.blocking(() -> database.read(ViewState::read));
        complete.set(state.complete() ? 1 : 0);
        if (state.generation() == 0) {
            begin(false);
        }
        if (!state.complete() && Sql.blocking(() -> database.transaction(tx -> tx.update(CLAIM, self))) > 0) {
            try {
                build();
            } catch (Superseded e) {
                LOG.info("Another process builds the view now");
            }
        }
        return state.complete();
    }

    /** Blocks until a pending build has ended, here or in another process, and Kafka has the whole view. */
    void awaitPublished() throws InterruptedException {
        while (!finish()) {
            Thread.sleep(200);
        }
        outbox.awaitSent();
    }

    private void build() throws InterruptedException {
        LOG.info("Building the view");
        for (String topic : Topics.INPUTS) {
            scan.read(topic, records -> deadLetters.isolate(records, this::apply));
        }
        while (Sql.blocking(() -> database.read(Fanout::pending)) > 0) {
            step(Fanout::advance);
        }
        // Once all that was queued earlier is in the topic, reading it shows every obsolete key.
        outbox.awaitSent();
        String topicId = topicId();
        scan.read(Topics.EFFECTIVE, this::deleteObsolete);
        publishAll("effective");
        publishAll("entry");
        step(view -> complete(view, topicId));
        LOG.info("The view is complete");
    }

    private void apply(List<ConsumerRecord<String, byte[]>> records) {
        InputBatch batch = InputBatch.read(records, deadLetters);
        if (!retry.untilDone("build the view", () -> writer.run(self, view -> applier.apply(view, batch)))) {
            throw new Superseded();
        }
    }

    private void deleteObsolete(List<ConsumerRecord<String, byte[]>> records) {
        String[] keys = records.stream()
                .filter(record -> record.key() != null && record.value() != null)
                .map(ConsumerRecord::key)
                .filter(key -> Input.isStorable(key) && !key.equals(Keys.VIEW_COMPLETE))
                .toArray(String[]::new);
        step(view -> view.tx()
                .query(NOT_IN_VIEW, row -> ViewTransaction.record(row.text(0), null, null), (Object) keys)
                .chain(view::publish));
    }

    private void publishAll(String table) {
        String query = "select key, content from %s where key > $1 and content is not null order by key limit %d"
                .formatted(table, Sql.CHUNK);
        List<OutboxRecord> page = new ArrayList<>();
        do {
            String after = page.isEmpty() ? "" : page.get(page.size() - 1).key();
            page.clear();
            step(view -> view.tx()
                    .query(query, row -> ViewTransaction.record(row.text(0), row.text(1), null), after)
                    .invoke(page::addAll)
                    .chain(view::publish));
        } while (!page.isEmpty());
    }

    private Uni<Void> complete(ViewTransaction view, String topicId) {
        return view.tx()
                .query(
                        "update view_state set complete = true, builder = null, topic_id = $1 returning generation",
                        row -> Json.write(new ViewComplete(EffectiveRecord.SCHEMA, row.number(0))),
                        topicId)
                .chain(record -> view.publish(List.of(ViewTransaction.record(Keys.VIEW_COMPLETE, record.get(0), null))))
                // The stored offsets may be those of a topic that was lost.
                .chain(() -> view.tx().run("delete from published"))
                .chain(() -> history.markQueued(view));
    }

    private void step(Function<ViewTransaction, Uni<?>> work) {
        if (!Sql.blocking(() -> writer.run(self, work))) {
            throw new Superseded();
        }
    }

    String topicId() throws InterruptedException {
        try (Admin admin = kafka.admin()) {
            List<TopicDescription> found = List.copyOf(admin.describeTopics(List.of(Topics.EFFECTIVE))
                    .allTopicNames()
                    .get()
                    .values());
            return found.get(0).topicId().toString();
        } catch (ExecutionException e) {
            throw new IllegalStateException("Kafka does not show the topic " + Topics.EFFECTIVE, e);
        }
    }
}
