package dev.sluice.projection.live;

import dev.sluice.events.topic.Topics;
import dev.sluice.kit.db.Database;
import dev.sluice.outbox.SendListener;
import io.quarkus.scheduler.Scheduled;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** Maps outbox ids to offsets in the effective topic. */
@Singleton
class PublishedOffsets implements SendListener {
    private final Database database;

    PublishedOffsets(Database database) {
        this.database = database;
    }

    @Override
    public void sent(Connection session, List<Sent> rows) throws SQLException {
        Optional<Sent> last = rows.stream()
                .filter(row -> row.topic().equals(Topics.EFFECTIVE))
                .reduce((earlier, later) -> later);
        if (last.isPresent()) {
            try (PreparedStatement insert = session.prepareStatement(
                    "insert into published (mark, topic_offset) values (?, ?) on conflict do nothing")) {
                insert.setLong(1, last.get().outboxId());
                insert.setLong(2, last.get().offset());
                insert.executeUpdate();
            }
        }
    }

    /** Drops old rows. An old change then uses a later offset than its own, so it may count as live late, but never early. */
    @Scheduled(every = "10m", delayed = "1m", skipExecutionIf = Scheduled.ApplicationNotRunning.class)
    Uni<Void> thinOut() {
        return database.transaction(
                tx -> tx.run(
                        "delete from published where mark < (select max(mark) from published where sent_at < now() - interval '1 hour')"));
    }
}
