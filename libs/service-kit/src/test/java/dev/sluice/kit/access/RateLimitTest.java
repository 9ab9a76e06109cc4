package dev.sluice.kit.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.kit.error.Refusal;
import io.github.bucket4j.TimeMeter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RateLimitTest {
    private final AtomicLong clock = new AtomicLong();
    private final MeterRegistry metrics = new SimpleMeterRegistry();
    private final RateLimit limit = new RateLimit(
            2,
            3,
            new TimeMeter() {
                @Override
                public long currentTimeNanos() {
                    return clock.get();
                }

                @Override
                public boolean isWallClockBased() {
                    return false;
                }
            },
            metrics);

    @Test
    void eachKeyHasItsOwnAllowanceEachSecond() {
        limit.spend("a", null);
        limit.spend("a", null);
        assertThatThrownBy(() -> limit.refuseIfSpent("a")).hasMessageContaining("2 requests a second");
        assertThatThrownBy(() -> limit.spend("a", null)).isInstanceOf(Refusal.class);
        limit.spend("b", null);
        clock.addAndGet(TimeUnit.SECONDS.toNanos(1));
        limit.refuseIfSpent("a");
        limit.spend("a", null);
    }

    @Test
    void moreKeysGiveAnAccountNoMoreRequests() {
        List.of("a", "b", "c").forEach(key -> limit.spend(key, 7L));

        assertThatThrownBy(() -> limit.spend("d", 7L)).hasMessageContaining("3 requests a second for one account");
        assertThatThrownBy(() -> limit.refuseIfSpent("a")).hasMessageContaining("for one account");
        limit.spend("e", 8L);
        clock.addAndGet(TimeUnit.SECONDS.toNanos(1));
        limit.spend("d", 7L);
    }

    @Test
    void aRefusalIsCountedUnderItsLimit() {
        Stream.of("a", "b", "c").forEach(key -> limit.spend(key, 7L));

        assertThatThrownBy(() -> limit.spend("d", 7L)).hasMessageContaining("one account");
        assertThat(metrics.counter("sluice.rate.refusals", "limit", "account").count())
                .isOne();
    }
}
