package dev.sluice.store.recovery;

import dev.sluice.events.input.Fact;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.command.Command;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Sql;
import dev.sluice.outbox.Outbox;
import dev.sluice.store.change.Change;
import dev.sluice.store.change.ChangeLog;
import dev.sluice.store.change.Changes;
import dev.sluice.store.change.Edit;
import io.quarkus.arc.All;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jboss.logging.Logger;

/** Fills the service's topics again from its database. It is safe while the service runs, and safe to repeat. */
@Singleton
class RepublishCommand implements Command {
    private static final Logger LOG = Logger.getLogger(RepublishCommand.class);

    private final Changes changes;
    private final List<StoredFacts> tables;
    private final ChangeLog changeLog;
    private final Database database;
    private final Outbox outbox;

    RepublishCommand(
            Changes changes, @All List<StoredFacts> tables, ChangeLog changeLog, Database database, Outbox outbox) {
        this.changes = changes;
        this.tables = tables;
        this.changeLog = changeLog;
        this.database = database;
        this.outbox = outbox;
    }

    @Override
    public String name() {
        return "republish";
    }

    @Override
    public String summary() {
        return "publish all that the database holds, after Kafka lost its data";
    }

    @Override
    public void run() throws InterruptedException {
        // Kafka may have lost a delete before its readers saw it.
        changeLog.eachDelete(deletes -> tables.forEach(held -> deleteMissing(
                held,
                deletes.stream()
                        .filter(edit -> Change.topic(edit, changes.source()).equals(held.topic()))
                        .toList())));
        for (StoredFacts held : tables) {
            AtomicLong count = new AtomicLong();
            for (Scope lane : Sql.blocking(() -> database.read(held::lanes))) {
                Sql.blocking(() -> changes.republishing(
                        lane,
                        change -> held.eachPage(change.tx(), lane, facts -> {
                            count.addAndGet(facts.size());
                            return change.record(facts.stream()
                                    .map(fact -> new Edit(lane, null, fact))
                                    .toList());
                        })));
            }
            LOG.infof("Queued %d records for %s", count.get(), held.topic());
        }
        outbox.awaitSent();
        LOG.info("Kafka has them all");
    }

    /** Publishes a delete for the subject of each edit, unless the database holds it. */
    void deleteMissing(StoredFacts held, List<Edit> edits) {
        Map<Scope, Map<String, Fact>> byLane = new HashMap<>();
        edits.forEach(edit -> byLane.computeIfAbsent(edit.lane(), lane -> new HashMap<>())
                .put(edit.subject().key(), edit.subject()));
        byLane.forEach((lane, facts) -> Sql.blocking(() ->
                changes.republishing(lane, change -> held.deleteMissing(change, lane, List.copyOf(facts.values())))));
    }
}
