package dev.sluice.edge.quarantine;

import dev.sluice.mail.net.DaemonThreads;
import java.io.IOException;
import java.time.Duration;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Runs one of the quarantine's loops for as long as the node does, and remembers why it last failed. */
final class ServiceLoop {
    private static final Logger LOG = Logger.getLogger(ServiceLoop.class);
    private static final Duration AFTER_FAILURE = Duration.ofSeconds(1);

    private final String job;
    private volatile @Nullable String failure;

    interface Step {
        void run() throws IOException, InterruptedException;
    }

    ServiceLoop(String job) {
        this.job = job;
    }

    /** {@code changed} runs when the loop starts to fail. */
    void start(Step step, Runnable changed) {
        DaemonThreads.named("sluice-quarantine").execute(() -> {
            try {
                while (true) {
                    attempt(step, changed);
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        });
    }

    /** Null while it works. */
    @Nullable
    String failure() {
        return failure;
    }

    /** For a step that is far from its end when it learns that the service answers again. */
    void succeeded() {
        failure = null;
    }

    private void attempt(Step step, Runnable changed) throws InterruptedException {
        try {
            step.run();
            succeeded();
        } catch (IOException | RuntimeException e) {
            boolean first = failure == null;
            failure = "It cannot %s: %s.".formatted(job, e.getMessage());
            if (first) {
                LOG.warnf(
                        e instanceof IOException ? null : e,
                        "Cannot %s, and will keep trying: %s",
                        job,
                        e.getMessage());
                changed.run();
            }
            Thread.sleep(AFTER_FAILURE.toMillis());
        }
    }
}
