package dev.sluice.outbox;

import dev.sluice.kit.Watchdog;
import dev.sluice.kit.kafka.KafkaClients;
import dev.sluice.kit.kafka.TopicCheck;
import io.opentelemetry.api.trace.SpanKind;
import io.quarkus.arc.All;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.config.ConfigMapping;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.Producer;
import org.eclipse.microprofile.health.Readiness;
import org.jboss.logging.Logger;

/**
 * Moves the outbox to Kafka, from one replica at a time.
 *
 * <p>The order of steps keeps the last record of each key its newest: take the lock, then start the producer, which
 * fences every earlier one, then read rows on the lock's session. A leader that was paused either finds its session
 * gone before it reads, or is fenced before its successor sends. On any error both session and producer are dropped.
 */
@Singleton
class Relay {
    private static final Logger LOG = Logger.getLogger(Relay.class);
    private static final String JOB = "relay the outbox";
    private static final Duration POLL = Duration.ofMillis(500);

    /** Kafka's transaction is committed once nothing has been queued for this long. */
    private static final Duration QUIET = Duration.ofMillis(40);

    private final RelayConfig config;
    private final Database database;
    private final KafkaClients kafka;
    private final TopicCheck topics;
    private final WriteTraces traces;
    private final List<SendListener> listeners;
    private final CountDownLatch stopping = new CountDownLatch(1);
    private final Thread thread;
    private final Watchdog.Loop loop;
    private String lastTrouble = "";

    /** The settings of the database that holds the outbox. */
    @ConfigMapping(prefix = "sluice.db")
    interface Database {
        String url();

        String user();

        String password();
    }

    Relay(
            RelayConfig config,
            Database database,
            KafkaClients kafka,
            @Readiness TopicCheck topics,
            WriteTraces traces,
            @All List<SendListener> listeners,
            Watchdog watchdog) {
        this.loop = watchdog.named(JOB);
        this.thread = new Thread(() -> watchdog.runVital(JOB, this::run), "outbox-relay");
        this.config = config;
        this.database = database;
        this.kafka = kafka;
        this.topics = topics;
        this.traces = traces;
        this.listeners = listeners;
    }

    void start(@Observes StartupEvent event) {
        thread.setDaemon(true);
        thread.start();
    }

    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        stopping.countDown();
        // Time to commit an open transaction. If that is cut short, the next leader sends its rows again.
        thread.join(POLL.toMillis());
    }

    private void run() {
        do {
            loop.beginStep();
            try {
                topics.verify(config.topics());
                leadWhenFree();
            } catch (InterruptedException e) {
                return;
            } catch (SQLException | ExecutionException | RuntimeException | OutOfMemoryError e) {
                report(e);
            }
        } while (waitUnlessStopping());
    }

    private void leadWhenFree() throws SQLException, ExecutionException, InterruptedException {
        try (RelaySession session =
                new RelaySession("jdbc:" + database.url(), database.user(), database.password(), config.timeout())) {
            while (!session.tryToLead()) {
                loop.beginStep();
                if (!waitUnlessStopping()) {
                    return;
                }
            }
            Producer<String, String> producer = kafka.transactionalProducer(config.timeout());
            try {
                producer.initTransactions();
                lead(session, producer);
            } finally {
                producer.close(Duration.ZERO);
            }
        }
    }

    private void lead(RelaySession session, Producer<String, String> producer)
            throws SQLException, ExecutionException, InterruptedException {
        session.listen();
        LOG.info("This replica now relays the outbox");
        lastTrouble = "";
        KafkaTransaction transaction = new KafkaTransaction(producer);
        while (!isStopping()) {
            loop.beginStep();
            send(transaction, transaction.lacking(session.unsent()));
            if (!transaction.isOpen()) {
                // Returns in good time even if no rows come, since PostgreSQL ends a session that stays idle.
                session.awaitCommit(config.timeout().dividedBy(4));
            } else if (transaction.isDue() || !session.awaitCommit(QUIET) || isStopping()) {
                session.remove(transaction.commit(), listeners);
            }
        }
    }

    private void send(KafkaTransaction transaction, List<RelaySession.Unsent> rows)
            throws ExecutionException, InterruptedException {
        if (!rows.isEmpty()) {
            try (WriteTraces.Spans spans = traces.start(
                    JOB,
                    SpanKind.PRODUCER,
                    rows.stream().map(row -> row.record().headers()))) {
                transaction.send(rows);
                spans.succeeded();
            }
        }
    }

    private boolean isStopping() {
        return stopping.getCount() == 0;
    }

    private void report(Throwable trouble) {
        if (!trouble.getClass().getName().equals(lastTrouble)) {
            lastTrouble = trouble.getClass().getName();
            LOG.warnf("The outbox waits, and nothing in it is lost: %s", trouble.toString());
        }
    }

    /** Waits for one poll interval. Returns false if the service is stopping. */
    private boolean waitUnlessStopping() {
        try {
            return !stopping.await(POLL.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            return false;
        }
    }
}
