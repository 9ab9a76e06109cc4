package dev.sluice.edge.filter;

import dev.sluice.edge.health.SelfChecks;
import dev.sluice.edge.scanner.Clamd;
import dev.sluice.edge.scanner.VirusCheck;
import dev.sluice.edge.settings.BadSetting;
import dev.sluice.edge.settings.ClamdSettings;
import dev.sluice.edge.settings.EdgeSettings;
import dev.sluice.mail.net.DaemonThreads;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Has each message checked by clamd once, on a thread of its own, so that the spam scanner can work meanwhile. */
@Singleton
final class Viruses {
    private final Optional<Clamd> clamd;
    private final ClamdSettings settings;
    private final MeterRegistry metrics;
    private final SelfChecks checks;
    private final ExecutorService threads = DaemonThreads.named("sluice-clamd");

    Viruses(EdgeSettings edge, MeterRegistry metrics, SelfChecks checks) {
        this.settings = edge.clamd();
        this.metrics = metrics;
        this.checks = checks;
        this.clamd = settings.url().map(url -> BadSetting.check("SLUICE_EDGE_CLAMD_URL", () -> new Clamd(url.strip())));
        clamd.ifPresent(server -> {
            List.of("clean", "failed").forEach(this::counter);
            checks.add(
                    "virus scanner",
                    () -> await(threads.submit(() -> {
                        server.ping();
                        return VirusCheck.CLEAN;
                    })),
                    (settings.passWhenDown() ? "Mail passes unchecked." : "Mail waits in the queue.")
                            + " Start clamd, or correct SLUICE_EDGE_CLAMD_URL.");
        });
    }

    boolean areChecked() {
        return clamd.isPresent();
    }

    Future<VirusCheck> start(Job job) {
        VirusCheck known = clamd.isEmpty() ? VirusCheck.CLEAN : job.findings().virus;
        return known != null
                ? CompletableFuture.completedFuture(known)
                : threads.submit(() -> {
                    VirusCheck check = clamd.orElseThrow().check(job.message());
                    counter(
                                    check.virus() != null
                                            ? "virus"
                                            : check.equals(VirusCheck.UNCHECKED) ? "too_large" : "clean")
                            .increment();
                    job.findings().virus = check;
                    return check;
                });
    }

    /** Fails if the mail must wait. */
    VirusCheck finish(Future<VirusCheck> started) throws IOException {
        try {
            return await(started);
        } catch (IOException e) {
            counter("failed").increment();
            checks.checkSoon();
            if (settings.passWhenDown()) {
                return VirusCheck.UNCHECKED;
            }
            throw e;
        }
    }

    private VirusCheck await(Future<VirusCheck> started) throws IOException {
        try {
            return started.get(settings.timeout().toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof IOException failure ? failure : new IOException(e.getCause());
        } catch (TimeoutException e) {
            throw new IOException("clamd did not answer within SLUICE_EDGE_CLAMD_TIMEOUT", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("interrupted", e);
        } finally {
            started.cancel(true);
        }
    }

    private Counter counter(String result) {
        return metrics.counter("sluice.edge.filter.virus.checks", "result", result);
    }
}
