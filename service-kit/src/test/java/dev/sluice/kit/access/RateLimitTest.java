package dev.sluice.kit.access;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.kit.error.Refusal;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class RateLimitTest {
    private final AtomicLong clock = new AtomicLong();
    private final RateLimit limit = new RateLimit(2, clock::get);

    @Test
    void eachKeyHasItsOwnAllowanceEachSecond() {
        limit.spend("a");
        limit.spend("a");
        assertThatThrownBy(() -> limit.refuseIfSpent("a")).hasMessageContaining("2 requests a second");
        assertThatThrownBy(() -> limit.spend("a")).isInstanceOf(Refusal.class);
        limit.spend("b");
        clock.addAndGet(TimeUnit.SECONDS.toNanos(1));
        limit.refuseIfSpent("a");
        limit.spend("a");
    }
}
