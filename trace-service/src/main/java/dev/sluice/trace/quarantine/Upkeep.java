package dev.sluice.trace.quarantine;

import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.DatabaseOutage;
import dev.sluice.kit.db.Sql;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import io.quarkus.scheduler.Scheduled;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/** Expires kept mail, keeps accounts within their quota, and sends digests. Every replica may run any of it. */
@Startup
@Singleton
class Upkeep {
    private static final Logger LOG = Logger.getLogger(Upkeep.class);
    private static final String EXPIRE =
            "delete from held where id = any(array(select id from held where expires_at < now() and state <> 'releasing' order by expires_at limit 500 for update skip locked))";
    private static final String MAKE_ROOM = """
     delete from held where id = any(array(
         select id from (select id, sum(charge) over (order by id) - charge as before
                         from (select id, charge from held where account_id = $1 and is_spare(state)
                               order by id limit 500 for update skip locked) oldest) counted
         where before < (select bytes from usage where account_id = $1) - $2))
     """;

    private final Database database;
    private final BodyStore bodies;
    private final ErrandTable errands;
    private final Digests digests;
    private final long quota;
    private final AtomicLong bytes = new AtomicLong();
    private volatile List<Long> fullAccounts = List.of();

    Upkeep(
            Database database,
            BodyStore bodies,
            ErrandTable errands,
            Digests digests,
            QuarantineSettings settings,
            MeterRegistry metrics) {
        this.database = database;
        this.bodies = bodies;
        this.errands = errands;
        this.digests = digests;
        this.quota = settings.quota().asLongValue();
        metrics.gauge("sluice.quarantine.bytes", bytes);
        metrics.gauge("sluice.quarantine.accounts.full", this, upkeep -> upkeep.fullAccounts.size());
    }

    /** Those that are over their quota with held mail alone. */
    List<Long> fullAccounts() {
        return fullAccounts;
    }

    @Scheduled(
            every = "10s",
            concurrentExecution = Scheduled.ConcurrentExecution.SKIP,
            skipExecutionIf = Scheduled.ApplicationNotRunning.class)
    void run() {
        List<Supplier<Uni<Void>>> jobs =
                List.of(errands::recoverFromLostNodes, this::keepQuotas, this::expire, digests::sendDue);
        for (Supplier<Uni<Void>> job : jobs) {
            try {
                Sql.blocking(job);
            } catch (RuntimeException e) {
                if (!DatabaseOutage.caused(e)) {
                    LOG.error("The quarantine's upkeep failed, and will be tried again", e);
                }
            }
        }
    }

    private Uni<Void> keepQuotas() {
        return database.read(tx -> tx.query(
                        "select account_id from usage where bytes > $1 and spare > 0", row -> row.number(0), quota)
                .chain(over -> Sql.each(over, account -> Sql.untilNone(() -> tx.update(MAKE_ROOM, account, quota))))
                .chain(() -> tx.query(
                        "select coalesce(sum(bytes), 0)::bigint, coalesce(array_agg(account_id order by account_id) filter (where bytes - spare >= $1), '{}') from usage",
                        row -> row,
                        quota))
                .invoke(rows -> {
                    bytes.set(rows.get(0).number(0));
                    fullAccounts = rows.get(0).array(1, Long.class);
                })
                .replaceWithVoid());
    }

    private Uni<Void> expire() {
        return database.read(tx -> Sql.untilNone(() -> tx.update(EXPIRE))
                        .chain(() -> tx.run("delete from digest_link where expires_at < now()")))
                .chain(bodies::dropExpired);
    }
}
