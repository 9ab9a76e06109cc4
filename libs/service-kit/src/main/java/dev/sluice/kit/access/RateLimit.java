package dev.sluice.kit.access;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.sluice.kit.error.Refusal;
import io.github.bucket4j.Bucket;
import io.github.bucket4j.TimeMeter;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Limits the requests a second of each key, and of each account over all its keys. */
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
        private final LoadingCache<K, Bucket> buckets;

        Allowance(long rate, String holder, TimeMeter clock, MeterRegistry registry) {
            // Bucket4j takes no rate above one a nanosecond.
            this.perSecond = Math.max(1, Math.min(rate, 1_000_000_000));
            this.holder = holder;
            this.refusals = registry.counter("sluice.rate.refusals", "limit", holder);
            this.buckets = Caffeine.newBuilder()
                    .expireAfterAccess(Duration.ofMinutes(1))
                    .build(id -> Bucket.builder()
                            .withCustomTimePrecision(clock)
                            .addLimit(limit ->
                                    limit.capacity(perSecond).refillIntervally(perSecond, Duration.ofSeconds(1)))
                            .build());
        }

        void refuseIfSpent(@Nullable K id) {
            Bucket bucket = id == null ? null : buckets.getIfPresent(id);
            if (bucket != null && bucket.getAvailableTokens() == 0) {
                throw refusal();
            }
        }

        void spend(K id) {
            if (!buckets.get(id).tryConsume(1)) {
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

    RateLimit(long perKey, long perAccount, TimeMeter clock, MeterRegistry registry) {
        keys = new Allowance<>(perKey, "key", clock, registry);
        accounts = new Allowance<>(perAccount, "account", clock, registry);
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
