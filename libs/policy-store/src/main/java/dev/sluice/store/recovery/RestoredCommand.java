package dev.sluice.store.recovery;

import dev.sluice.events.directory.Account;
import dev.sluice.events.directory.DirectoryItem;
import dev.sluice.events.input.Fact;
import dev.sluice.events.input.InputEvent;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.topic.Topics;
import dev.sluice.kit.command.Command;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.kafka.TopicScan;
import dev.sluice.outbox.DeadLetters;
import dev.sluice.store.change.Edit;
import dev.sluice.store.policy.PolicyPurger;
import io.quarkus.arc.All;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jboss.logging.Logger;

/** Makes the topics agree with a database that was restored from a backup. Run it before the service serves again. */
@Singleton
class RestoredCommand implements Command {
    private static final Logger LOG = Logger.getLogger(RestoredCommand.class);

    /** How many ids to skip: some may have been issued but never published, and other services may hold policy under them. */
    private static final long UNPUBLISHED_IDS = 10_000_000;

    private final List<StoredFacts> tables;
    private final TopicScan scan;
    private final DeadLetters deadLetters;
    private final RepublishCommand republish;
    private final PolicyPurger purger;
    private final Database database;

    RestoredCommand(
            @All List<StoredFacts> tables,
            TopicScan scan,
            DeadLetters deadLetters,
            RepublishCommand republish,
            PolicyPurger purger,
            Database database) {
        this.tables = tables;
        this.scan = scan;
        this.deadLetters = deadLetters;
        this.republish = republish;
        this.purger = purger;
        this.database = database;
    }

    @Override
    public String name() {
        return "restored";
    }

    @Override
    public String summary() {
        return "make the topics agree with a database that was restored from a backup";
    }

    @Override
    public void run() throws InterruptedException {
        raiseCounters();
        if (tables.stream().noneMatch(held -> held.topic().equals(Topics.DIRECTORY))) {
            // The consumer group's offsets are past deletes that the backup has not seen.
            scan.read(Topics.DIRECTORY, records -> deadLetters.isolate(records, purger::follow));
        }
        for (StoredFacts held : tables) {
            read(
                    held,
                    events -> republish.deleteMissing(
                            held,
                            events.stream()
                                    .filter(event -> event.after() != null)
                                    .map(event -> new Edit(event.lane(), null, event.after()))
                                    .toList()));
        }
        republish.run();
    }

    /** Raises the generation and the id sequences past all that the topics show. */
    private void raiseCounters() {
        AtomicLong generation = new AtomicLong();
        AtomicLong highestId = new AtomicLong();
        for (StoredFacts held : tables) {
            read(
                    held,
                    events -> events.forEach(event -> {
                        generation.accumulateAndGet(event.version().generation(), Math::max);
                        highestId.accumulateAndGet(sequenceId(event.subject()), Math::max);
                    }));
        }
        List<String> sequences =
                tables.stream().flatMap(held -> held.sequences().stream()).toList();
        List<Long> raised = Sql.blocking(() -> database.transaction(tx -> Sql.each(
                        sequences,
                        sequence -> tx.run(
                                "select setval($1::text::regclass, greatest(nextval($1::text::regclass), $2) + $3)",
                                sequence,
                                highestId.get(),
                                UNPUBLISHED_IDS))
                .chain(() -> tx.query(
                        "update generation set generation = greatest(generation, $1) + 1 returning generation",
                        row -> row.number(0),
                        generation.get()))));
        LOG.infof("The generation is now %d", raised.get(0));
    }

    /** An account's id may be a customer number of any size, which says nothing about a sequence. */
    private static long sequenceId(Fact fact) {
        if (fact instanceof ListEntry entry) {
            return entry.id();
        }
        return fact instanceof DirectoryItem item && !(item instanceof Account) ? item.id() : 0;
    }

    private void read(StoredFacts held, Consumer<List<InputEvent>> batches) {
        scan.read(
                held.topic(),
                records -> batches.accept(deadLetters.read(records).readable().stream()
                        .map(DeadLetters.Received::event)
                        .toList()));
    }
}
