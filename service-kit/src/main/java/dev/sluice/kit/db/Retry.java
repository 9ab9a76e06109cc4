package dev.sluice.kit.db;

import io.quarkus.runtime.ShutdownEvent;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/** Retries a Kafka consumer's batch while the database is unavailable, since skipping it would lose records. */
@ApplicationScoped
public class Retry {
    private static final Logger LOG = Logger.getLogger(Retry.class);

    private final CountDownLatch stopping = new CountDownLatch(1);

    /** Blocks until {@code work} has succeeded once. It throws only when the service stops first. */
    public <T> T untilDone(String what, Supplier<Uni<T>> work) {
        for (int attempt = 0; ; attempt++) {
            try {
                return Sql.blocking(work);
            } catch (RuntimeException e) {
                if (attempt % 60 == 0) {
                    LOG.warnf(
                            DatabaseOutage.caused(e) ? null : e,
                            "Cannot %s, and will keep trying: %s",
                            what,
                            e.getMessage());
                }
                if (stopsWithinASecond()) {
                    throw e;
                }
            }
        }
    }

    private boolean stopsWithinASecond() {
        try {
            return stopping.await(1, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return true;
        }
    }

    void stop(@Observes ShutdownEvent event) {
        stopping.countDown();
    }
}
