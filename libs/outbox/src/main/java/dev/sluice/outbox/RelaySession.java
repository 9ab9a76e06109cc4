package dev.sluice.outbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.PGNotification;

/** The relay's own database session. It holds the leader's lock, so a statement that succeeds proves that this replica still leads. */
final class RelaySession implements AutoCloseable {
    /** How many of the oldest records one batch takes, besides the rest of the last one's bundle. */
    private static final int OLDEST = 2000;

    // The oldest rows, and behind them the small changes that no waiting row of their lane precedes.
    // It is one statement, since a row that committed between two could be passed by a later one of its lane.
    private static final String UNSENT = """
            with taken as (
                select max(id) as id from (
                    select id, sum(records) over (order by id) - records as before from outbox order by id limit %1$d) counted
                where before < %1$d)
            select id, topic, partition, key, value, headers, bundle from (
                select * from outbox where id <= (select id from taken)
                union all
                (select * from outbox later
                 where overtakes and id > (select id from taken)
                   and (select true from outbox where not overtakes and lane = later.lane
                        and id > (select id from taken) and id < later.id limit 1) is null
                   and (select true from outbox where not overtakes and lane is null
                        and id > (select id from taken) and id < later.id limit 1) is null
                 order by id limit 1000)
            ) batch order by id
            """.formatted(OLDEST);

    /** Forces index scans: the planner thinks the outbox is small, but after a bulk change it is full of dead rows until a vacuum. */
    private static final String BY_INDEX =
            " -c enable_seqscan=off -c enable_bitmapscan=off -c jit=off -c plan_cache_mode=force_generic_plan";

    private final Connection connection;

    /** One record, with the id of its outbox row. */
    record Unsent(long id, ProducerRecord<String, String> record) {}

    RelaySession(String url, String user, String password, Duration timeout) throws SQLException {
        Properties properties = new Properties();
        properties.setProperty("user", user);
        properties.setProperty("password", password);
        properties.setProperty("ApplicationName", "sluice-relay");
        properties.setProperty("connectTimeout", "5");
        properties.setProperty("socketTimeout", Long.toString(timeout.toSeconds() * 3));
        // A leader can freeze between statements, inside a transaction, or while the server is sending it rows.
        properties.setProperty(
                "options",
                Stream.of("idle_session_timeout", "idle_in_transaction_session_timeout", "tcp_user_timeout")
                        .map(name -> "-c " + name + "=" + timeout.toMillis())
                        .collect(Collectors.joining(" ", "", BY_INDEX)));
        connection = DriverManager.getConnection(url, properties);
    }

    boolean tryToLead() throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery("select pg_try_advisory_lock(0, 0)")) {
            return result.next() && result.getBoolean(1);
        }
    }

    void listen() throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute("listen " + Outbox.CHANNEL);
        }
    }

    /** Returns true when a transaction that queued something has committed, or false after {@code longest}. */
    boolean awaitCommit(Duration longest) throws SQLException {
        PGNotification[] heard = connection.unwrap(PGConnection.class).getNotifications((int) longest.toMillis());
        return heard != null && heard.length > 0;
    }

    /** The next rows to send, lowest id first. Remembering the last id would skip a row whose transaction commits late. */
    List<Unsent> unsent() throws SQLException {
        List<Unsent> rows = new ArrayList<>();
        try (PreparedStatement statement = connection.prepareStatement(UNSENT);
                ResultSet result = statement.executeQuery()) {
            while (result.next()) {
                read(result, rows);
            }
        }
        return rows;
    }

    private static void read(ResultSet row, List<Unsent> into) throws SQLException {
        long id = row.getLong(1);
        String topic = row.getString(2);
        List<Header> headers = headers(row.getString(6));
        if (topic.equals(Topics.EFFECTIVE)) {
            // The view has one writer, so its outbox ids rise with its changes.
            headers.add(new RecordHeader(
                    EffectiveRecord.VERSION_HEADER, Long.toString(id).getBytes(UTF_8)));
        }
        byte[] bundle = row.getBytes(7);
        int partition = bundle == null ? row.getInt(3) : Bundle.flip(row.getInt(3));
        List<Bundle.KeyAndValue> records = bundle == null
                ? List.of(new Bundle.KeyAndValue(row.getString(4), row.getString(5)))
                : Bundle.unpack(bundle);
        records.forEach(each ->
                into.add(new Unsent(id, new ProducerRecord<>(topic, partition, each.key(), each.value(), headers))));
    }

    private static List<Header> headers(@Nullable String json) {
        List<Header> headers = new ArrayList<>();
        if (json != null) {
            Json.read(json, JsonNode.class)
                    .forEachEntry((name, value) ->
                            headers.add(new RecordHeader(name, value.asText().getBytes(UTF_8))));
        }
        return headers;
    }

    void remove(List<SendListener.Sent> rows, List<SendListener> listeners) throws SQLException {
        connection.setAutoCommit(false);
        try (PreparedStatement statement = connection.prepareStatement("delete from outbox where id = any(?)")) {
            statement.setObject(
                    1,
                    rows.stream()
                            .mapToLong(SendListener.Sent::outboxId)
                            .distinct()
                            .toArray());
            statement.executeUpdate();
        }
        for (SendListener listener : listeners) {
            listener.sent(connection, rows);
        }
        connection.commit();
        connection.setAutoCommit(true);
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
