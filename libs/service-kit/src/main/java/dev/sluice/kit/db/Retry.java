package dev.sluice.kit.db;

import dev.sluice.kit.Watchdog;
import dev.sluice.kit.error.Refusal;
import io.quarkus.runtime.ShutdownEvent;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/**
 * Repeats a consumer's database work. While the database is at fault it never gives up, since skipping the work would
 * lose records. Any other failure would only recur, so it gives up on that soon.
 */
@ApplicationScoped
public class Retry {
    private static final Logger LOG = Logger.getLogger(Retry.class);
    private static final int ATTEMPTS = 3;
    private static final Duration IN_AN_OUTAGE = Duration.ofSeconds(1);
    private static final Duration OTHERWISE = Duration.ofMillis(200);

    private final CountDownLatch stopping = new CountDownLatch(1);
    private final Watchdog watchdog;

    /** The work keeps failing although the database is well, so its data must be the cause. */
    public static final class GaveUp extends RuntimeException {
        GaveUp(RuntimeException cause) {
            super(cause);
        }
    }

    Retry(Watchdog watchdog) {
        this.watchdog = watchdog;
    }

    /** Blocks until {@code work} has succeeded once. Throws {@link GaveUp}, or the last failure when the service stops. */
    public <T> T untilDone(String what, Supplier<Uni<T>> work) {
        Watchdog.Loop loop = watchdog.named(what);
        int failedAlone = 0;
        for (int attempt = 0; ; attempt++) {
            loop.beginStep();
            try {
                return Sql.blocking(work);
            } catch (RuntimeException e) {
                boolean passing = DatabaseOutage.caused(e) || isBusy(e);
                failedAlone = passing || DatabaseOutage.isSetUpWrongly(e) ? 0 : failedAlone + 1;
                if (failedAlone == ATTEMPTS) {
                    throw new GaveUp(e);
                }
                if (failedAlone == 0 && attempt % 60 == 0) {
                    LOG.warnf(passing ? null : e, "Cannot %s, and will keep trying: %s", what, e.getMessage());
                }
                if (stopsWithin(failedAlone == 0 ? IN_AN_OUTAGE : OTHERWISE)) {
                    throw e;
                }
            } finally {
                loop.rest();
            }
        }
    }

    private static boolean isBusy(RuntimeException failure) {
        return failure instanceof Refusal refusal && refusal.retryAfterSeconds() > 0;
    }

    private boolean stopsWithin(Duration time) {
        try {
            return stopping.await(time.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return true;
        }
    }

    void stop(@Observes ShutdownEvent event) {
        stopping.countDown();
    }
}
