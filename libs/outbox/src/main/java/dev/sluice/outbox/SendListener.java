package dev.sluice.outbox;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/** A bean that wants to know where in Kafka the outbox's rows ended up. */
@FunctionalInterface
public interface SendListener {
    /** One record, after Kafka committed it. Those of a bundle share their id. */
    record Sent(long outboxId, String topic, long offset) {}

    /** Runs on the relay's session, in the transaction that removes the rows, which are in the order sent. */
    void sent(Connection session, List<Sent> rows) throws SQLException;
}
