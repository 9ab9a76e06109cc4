package dev.sluice.kit.access;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.sluice.kit.error.Refusal;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;

/** Counts each key's requests in windows of one second. */
final class RateLimit {
    private static final long SECOND = TimeUnit.SECONDS.toNanos(1);

    private final int perSecond;
    private final Cache<String, AtomicInteger> counts;

    RateLimit(int perSecond, LongSupplier nanoClock) {
        this.perSecond = perSecond;
        this.counts = Caffeine.newBuilder()
                .ticker(nanoClock::getAsLong)
                .expireAfterWrite(Duration.ofNanos(SECOND))
                .build();
    }

    void refuseIfSpent(String keyId) {
        AtomicInteger count = counts.getIfPresent(keyId);
        if (count != null && count.get() >= perSecond) {
            throw refusal();
        }
    }

    void spend(String keyId) {
        if (counts.get(keyId, absent -> new AtomicInteger()).incrementAndGet() > perSecond) {
            throw refusal();
        }
    }

    private Refusal refusal() {
        return new Refusal(
                Refusal.Reason.TOO_MANY,
                "The limit is %d requests a second for one key. Slow down, and try again.".formatted(perSecond));
    }
}
