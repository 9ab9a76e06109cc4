package dev.sluice.edge.quarantine;

import dev.sluice.edge.health.SelfChecks;
import dev.sluice.edge.learn.Learning;
import dev.sluice.edge.settings.BadSetting;
import dev.sluice.edge.settings.DataFolder;
import dev.sluice.edge.settings.EdgeSettings;
import dev.sluice.events.effective.HealthCheck;
import dev.sluice.mail.message.Bytes;
import dev.sluice.mail.message.Field;
import dev.sluice.mail.message.RawMessage;
import dev.sluice.mail.message.Spool;
import dev.sluice.mail.net.HostPort;
import dev.sluice.mail.quarantine.Errand;
import dev.sluice.mail.smtp.NextHop;
import dev.sluice.mail.smtp.Receipt;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.zip.GZIPInputStream;
import org.jboss.logging.Logger;

/**
 * Fetches releases and digests, and gives them to the mail server's return port.
 *
 * <ol>
 *   <li>The service hands an errand to one node, and offers it to that node again until it has the result.
 *   <li>After the mail server's 250, the node syncs a file with the errand's id, and then reports.
 *   <li>It reports all such files before it asks for more, so an errand that is offered again has not been sent.
 * </ol>
 */
@Singleton
public final class Errands {
    private static final Logger LOG = Logger.getLogger(Errands.class);
    private static final String CHECK = "releases";
    private static final String SENT = ".sent";
    private static final Errand.Result DONE = new Errand.Result(null);

    private final QuarantineLink link;
    private final HeldMail held;
    private final Learning learning;
    private final SyncedFiles journal;
    private final Path spool;
    private final NextHop nextHop;
    private final SelfChecks checks;
    private final Map<UUID, Errand.Result> unreported = new LinkedHashMap<>();
    private final ServiceLoop loop = new ServiceLoop("ask for releases and digests");

    /** Held from a message's start to its journal entry. Stopping takes it and keeps it. */
    private final Semaphore sending = new Semaphore(1);

    Errands(
            EdgeSettings edge,
            DataFolder folder,
            QuarantineLink link,
            HeldMail held,
            Learning learning,
            SelfChecks checks)
            throws IOException {
        this.link = link;
        this.held = held;
        this.learning = learning;
        this.journal = new SyncedFiles(folder.sent());
        this.spool = folder.spool();
        this.nextHop = new NextHop(BadSetting.check(
                "SLUICE_EDGE_FILTER_NEXT_HOP",
                () -> HostPort.parse(edge.filter().nextHop())));
        for (Path file : journal.list(SENT, Integer.MAX_VALUE)) {
            unreported.put(UUID.fromString(file.getFileName().toString().replace(SENT, "")), DONE);
        }
        checks.add(() -> Optional.ofNullable(loop.failure())
                .map(cause -> HealthCheck.degraded(CHECK, cause))
                .orElse(HealthCheck.ok(CHECK, "It asks for releases and digests.")));
        this.checks = checks;
    }

    public void start() {
        loop.start(this::round, checks::checkSoon);
    }

    @PreDestroy
    void stop() throws InterruptedException {
        if (!sending.tryAcquire(10, TimeUnit.SECONDS)) {
            LOG.warn("Stopping with a release in hand. It may be sent twice.");
        }
    }

    private void round() throws IOException, InterruptedException {
        report();
        // After a failure it does not wait, so that its health is soon right again.
        Errand.Batch batch = link.poll(loop.failure() == null);
        held.useFullAccounts(batch.fullAccounts());
        for (Errand errand : batch.errands()) {
            try (Spool compressed = new Spool(spool)) {
                link.fetch(errand.id(), compressed);
                unreported.put(errand.id(), run(errand, compressed.message()));
            } catch (QuarantineLink.Refused withdrawn) {
                LOG.infof("The errand %s was withdrawn", errand.id());
            }
            report();
        }
    }

    private Errand.Result run(Errand errand, RawMessage compressed) throws InterruptedException {
        if (errand.lesson() != null) {
            try (InputStream message = new GZIPInputStream(compressed.open())) {
                learning.teach(errand.lesson(), message);
                return DONE;
            } catch (IOException e) {
                return new Errand.Result(String.valueOf(e.getMessage()));
            }
        }
        sending.acquire();
        try {
            Receipt receipt = nextHop.send(
                            Objects.requireNonNull(errand.envelope()), out -> write(errand, compressed, out))
                    .get(0);
            if (receipt.status() != Receipt.Status.ACCEPTED) {
                return new Errand.Result(receipt.text());
            }
            journal.write(errand.id() + SENT, out -> {});
        } catch (IOException e) {
            LOG.warnf(
                    "Cannot note that %s was sent, so a crash now would send it again: %s",
                    errand.id(), e.getMessage());
        } finally {
            sending.release();
        }
        return DONE;
    }

    private static void write(Errand errand, RawMessage compressed, OutputStream out) throws IOException {
        if (errand.item() != null) {
            Bytes.write(
                    out, Field.of("X-Sluice-Released", errand.item().toString()).raw());
        }
        try (InputStream message = new GZIPInputStream(compressed.open())) {
            message.transferTo(out);
        }
    }

    private void report() throws IOException, InterruptedException {
        for (Map.Entry<UUID, Errand.Result> result : List.copyOf(unreported.entrySet())) {
            link.report(result.getKey(), result.getValue());
            journal.delete(result.getKey() + SENT);
            unreported.remove(result.getKey());
        }
    }
}
