package dev.sluice.trace.store;

import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.DatabaseOutage;
import dev.sluice.kit.db.Sql;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import io.quarkus.runtime.configuration.ConfigurationException;
import io.quarkus.scheduler.Scheduled;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;

/** Makes each day's partitions when its first record comes, and drops them once all of the day is too old. */
@Startup
@Singleton
public class Retention {
    private static final Logger LOG = Logger.getLogger(Retention.class);

    private final Duration retention;
    private final Database database;
    private final Deletions deletions;
    private final AtomicLong overdue = new AtomicLong();

    Retention(
            @ConfigProperty(name = "sluice.messages.retention", defaultValue = "30d") Duration retention,
            MeterRegistry metrics,
            Database database,
            Deletions deletions) {
        if (retention.compareTo(Duration.ofDays(1)) < 0 || retention.compareTo(Duration.ofDays(400)) > 0) {
            throw new ConfigurationException("SLUICE_MESSAGES_RETENTION must be from 1d to 400d");
        }
        this.retention = retention;
        metrics.gauge("sluice.trace.days.overdue", overdue);
        this.database = database;
        this.deletions = deletions;
    }

    public static LocalDate dayOf(Instant time) {
        return LocalDate.ofInstant(time, ZoneOffset.UTC);
    }

    LocalDate firstDay() {
        return dayOf(Instant.now().minus(retention));
    }

    /** Each day is made in a transaction of its own. */
    Uni<Void> keep(Set<LocalDate> days) {
        return database.read(tx -> Sql.each(
                days,
                day -> KeptDayEntity.findById(day)
                        .chain(kept -> kept == null
                                ? tx.run("select keep_day($1)", day)
                                : Uni.createFrom().voidItem())));
    }

    @Scheduled(
            every = "10s",
            concurrentExecution = Scheduled.ConcurrentExecution.SKIP,
            skipExecutionIf = Scheduled.ApplicationNotRunning.class)
    void expire() {
        try {
            Sql.blocking(() -> database.read(tx -> tx.query(
                            "select day::text from kept_day where day < $1",
                            row -> LocalDate.parse(row.text(0)),
                            firstDay())
                    .invoke(expired -> overdue.set(expired.size()))
                    .chain(expired -> Sql.each(
                            expired, day -> tx.run("select drop_day($1)", day).invoke(overdue::decrementAndGet)))
                    // A record from before such a delete would now be refused for its age.
                    .chain(() -> deletions.forgetBefore(
                            tx, Instant.now().minus(retention).minus(Duration.ofDays(2))))));
        } catch (RuntimeException e) {
            if (!DatabaseOutage.caused(e)) {
                throw e;
            }
            if (overdue.get() > 0) {
                LOG.warnf("Cannot drop old messages now, and will try again: %s", e.getMessage());
            }
        }
    }
}
