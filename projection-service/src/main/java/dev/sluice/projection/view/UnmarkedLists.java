package dev.sluice.projection.view;

import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.DatabaseOutage;
import dev.sluice.kit.db.Sql;
import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jboss.logging.Logger;

/**
 * Republishes the mailing lists whose records lack their mark, as those of release 0.2.0 do. It keeps looking, since a
 * replica of that release may still write one during an upgrade.
 */
@Singleton
class UnmarkedLists {
    private static final Logger LOG = Logger.getLogger(UnmarkedLists.class);

    // The first condition is that of an index.
    private static final String FIND = """
            select domain.name, split_part(list.name, '@', 1)
            from item list
                join item domain on domain.key = list.parent and domain.content is not null
                join effective on effective.key = 'mailbox:' || split_part(list.name, '@', 1) || '@' || domain.name
            where list.content like '%"userType":"mailing_list"%' and effective.content not like '%"mailingList":true}'
            """;

    private static final Duration BETWEEN_LOOKS = Duration.ofMinutes(5);

    private final Database database;
    private final ViewWriter writer;

    private volatile Instant nextLook = Instant.MIN;

    UnmarkedLists(Database database, ViewWriter writer) {
        this.database = database;
        this.writer = writer;
    }

    @Scheduled(
            every = "1s",
            concurrentExecution = Scheduled.ConcurrentExecution.SKIP,
            skipExecutionIf = Scheduled.ApplicationNotRunning.class)
    void republish() {
        if (Instant.now().isBefore(nextLook)) {
            return;
        }
        try {
            if (!Sql.blocking(() -> database.read(ViewState::read)).complete()) {
                return;
            }
            List<RecordName> lists = Sql.blocking(() ->
                    database.read(tx -> tx.query(FIND, row -> new RecordName(row.text(0), row.text(1)))));
            for (int from = 0; from < lists.size(); from += Sql.CHUNK) {
                List<RecordName> page = lists.subList(from, Math.min(from + Sql.CHUNK, lists.size()));
                Sql.blocking(() -> writer.run(view -> Recompute.all(view, page, null)));
            }
            nextLook = Instant.now().plus(BETWEEN_LOOKS);
        } catch (RuntimeException e) {
            if (!DatabaseOutage.caused(e)) {
                LOG.warn("Cannot republish the mailing lists, and will try again", e);
            }
        }
    }
}
