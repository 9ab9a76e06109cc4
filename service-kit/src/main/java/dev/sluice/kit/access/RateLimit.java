package dev.sluice.kit.access;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.sluice.kit.error.Refusal;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Counts the requests of each key, and of each account over all its keys, in windows of one second. */
final class RateLimit {
    private final Allowance<String> keys;
    private final Allowance<Long> accounts;
    /** Lets a spent account's request be refused before its key is proven, which is most of the work. */
    private final Cache<String, Long> accountOfKey =
            Caffeine.newBuilder().maximumSize(20_000).build();

    private static final class Allowance<K> {
        private final long perSecond;
        private final String holder;
        private final Counter refusals;
        private final Cache<K, AtomicLong> counts;

        Allowance(long perSecond, String holder, LongSupplier nanoClock, MeterRegistry registry) {
            this.perSecond = perSecond;
            this.holder = holder;
            this.refusals = registry.counter("sluice.rate.refusals", "limit", holder);
            this.counts = Caffeine.newBuilder()
                    .ticker(nanoClock::getAsLong)
                    .expireAfterWrite(Duration.ofSeconds(1))
                    .build();
        }

        void refuseIfSpent(@Nullable K id) {
            AtomicLong count = id == null ? null : counts.getIfPresent(id);
            if (count != null && count.get() >= perSecond) {
                throw refusal();
            }
        }

        void spend(K id) {
            if (counts.get(id, absent -> new AtomicLong()).incrementAndGet() > perSecond) {
                throw refusal();
            }
        }

        private Refusal refusal() {
            refusals.increment();
            return new Refusal(
                    Refusal.Reason.TOO_MANY,
                    "The limit is %d requests a second for one %s. Slow down, and try again."
                            .formatted(perSecond, holder));
        }
    }

    RateLimit(long perKey, long perAccount, LongSupplier nanoClock, MeterRegistry registry) {
        keys = new Allowance<>(perKey, "key", nanoClock, registry);
        accounts = new Allowance<>(perAccount, "account", nanoClock, registry);
    }

    void refuseIfSpent(String keyId) {
        keys.refuseIfSpent(keyId);
        accounts.refuseIfSpent(accountOfKey.getIfPresent(keyId));
    }

    /** A provider key has no account. */
    void spend(String keyId, @Nullable Long accountId) {
        keys.spend(keyId);
        if (accountId != null) {
            accountOfKey.put(keyId, accountId);
            accounts.spend(accountId);
        }
    }
}
