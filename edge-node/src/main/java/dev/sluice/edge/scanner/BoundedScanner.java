package dev.sluice.edge.scanner;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sluice.mail.message.RawMessage;
import dev.sluice.mail.net.DaemonThreads;
import dev.sluice.mail.smtp.Arrival;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Bounds how many scans run at once, and how long a message waits for its own. A scanner works on after its client has
 * stopped waiting, so a slow scan keeps its slot until the scanner answers or is past its own time limit.
 */
public final class BoundedScanner {
    private static final Duration LONGEST_CONTROL = Duration.ofSeconds(30);

    /** It names a mailbox so that spamd's plugin asks the node, as it does for real mail. */
    private static final ScanRequest CONTROL = new ScanRequest(
            RawMessage.of("Subject: Sluice control scan\r\n\r\nDoes the scanner answer?\r\n".getBytes(US_ASCII)),
            new Arrival("", "", "", "", "sluice-control"),
            List.of(),
            "control@sluice.invalid");

    private final ExecutorService threads = DaemonThreads.named("sluice-scan");
    private final Scanner scanner;
    private final int mostParallel;
    private final Semaphore slots;
    private final Duration timeout;

    /** By default 300 seconds, after which SpamAssassin stops by itself. */
    private final Duration cutOff;

    public BoundedScanner(Scanner scanner, int mostParallel, Duration timeout) {
        this.scanner = scanner;
        this.mostParallel = mostParallel;
        this.slots = new Semaphore(mostParallel, true);
        this.timeout = timeout;
        this.cutOff = timeout.multipliedBy(5).dividedBy(2);
    }

    public Scanner scanner() {
        return scanner;
    }

    public int running() {
        return mostParallel - slots.availablePermits();
    }

    /** Gives up on a message that takes too long, but only if the scanner answers for a small one. */
    public Scan scan(ScanRequest request) throws IOException {
        takeSlot(timeout.dividedBy(2));
        Future<Scan> scan = threads.submit(() -> inSlot(request, cutOff));
        try {
            return scan.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException late) {
            return afterTimeout(scan);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof IOException failure ? failure : new IOException(e.getCause());
        } catch (InterruptedException e) {
            throw interrupted();
        }
    }

    /** Fails unless the scanner scans a small message. */
    public void control() throws IOException {
        // The wait outlasts a slow scan, which may hold the only slot.
        takeSlot(cutOff.minus(timeout).plusSeconds(1));
        try {
            inSlot(CONTROL, timeout.compareTo(LONGEST_CONTROL) < 0 ? timeout : LONGEST_CONTROL);
        } catch (TryLater answered) {
            // Greylisting the control message still shows that the scanner works.
        }
    }

    private Scan afterTimeout(Future<Scan> scan) throws IOException {
        try {
            control();
            // A scanner that only paused has answered by now, or does in a moment.
            return scan.get(timeout.dividedBy(20).toMillis(), TimeUnit.MILLISECONDS);
        } catch (IOException e) {
            throw new IOException("the scan timed out, and a control scan failed too: " + e.getMessage(), e);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof TryLater later) {
                throw later;
            }
            return Scan.unscored(Scan.Status.GAVE_UP);
        } catch (TimeoutException e) {
            return Scan.unscored(Scan.Status.GAVE_UP);
        } catch (InterruptedException e) {
            throw interrupted();
        }
    }

    private Scan inSlot(ScanRequest request, Duration limit) throws IOException {
        try {
            return scanner.scan(request, limit);
        } finally {
            slots.release();
        }
    }

    private void takeSlot(Duration wait) throws IOException {
        try {
            if (!slots.tryAcquire(wait.toMillis(), TimeUnit.MILLISECONDS)) {
                throw new IOException("the scanner is busy with SLUICE_EDGE_SCANNER_MAX_PARALLEL scans");
            }
        } catch (InterruptedException e) {
            throw interrupted();
        }
    }

    private static IOException interrupted() {
        Thread.currentThread().interrupt();
        return new InterruptedIOException("interrupted");
    }
}
