package dev.sluice.tolerance.directory;

import dev.sluice.events.InvalidValue;
import dev.sluice.kit.Limits;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import io.micrometer.core.instrument.MeterRegistry;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** The limits on one account's mailboxes and keys. Check one after adding, in the change that holds the account's lock. */
@Singleton
public class DirectoryQuotas {
    private final Limits limits;
    private final MeterRegistry registry;

    DirectoryQuotas(Limits limits, MeterRegistry registry) {
        this.limits = limits;
        this.registry = registry;
    }

    public Uni<Void> checkMailboxes(Transaction tx, Collection<Long> accounts) {
        return Sql.each(
                accounts,
                account -> check(
                        tx,
                        "mailboxes",
                        "select coalesce(sum(mailboxes), 0)::bigint from domain where account_id = $1",
                        account,
                        limits.mailboxesPerAccount()));
    }

    /** A provider key is in no account. */
    public Uni<Void> checkKeys(Transaction tx, @Nullable Long account) {
        return account == null
                ? Uni.createFrom().voidItem()
                : check(
                        tx,
                        "keys",
                        "select count(*) from api_key where account_id = $1",
                        account,
                        limits.keysPerAccount());
    }

    private Uni<Void> check(Transaction tx, String quota, String count, long account, int limit) {
        return tx.query(count, row -> row.number(0), account)
                .invoke(counted -> {
                    if (counted.get(0) > limit) {
                        registry.counter("sluice.quota.refusals", "quota", quota)
                                .increment();
                        throw new InvalidValue(
                                "The limit is %d %s in one account, and this would make %d in account %d. Remove some first."
                                        .formatted(limit, quota, counted.get(0), account));
                    }
                })
                .replaceWithVoid();
    }
}
