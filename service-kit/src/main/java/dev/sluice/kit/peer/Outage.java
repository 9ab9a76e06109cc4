package dev.sluice.kit.peer;

import dev.sluice.kit.error.Refusal;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import org.jboss.logging.Logger;

/** Turns a failed call to another service into a 503. An outage fails every call, so one cause is logged only now and then. */
final class Outage {
    static final String ADVICE = "is not available. Try again shortly.";
    private static final Logger LOG = Logger.getLogger(Peer.class);
    private static final Duration BETWEEN_WARNINGS = Duration.ofSeconds(10);

    private final String name;
    private final URI url;
    private final String advice;
    private String lastWarning = "";
    private Instant lastWarned = Instant.EPOCH;

    /** {@code advice} follows the service's name in the 503. */
    Outage(String name, URI url, String advice) {
        this.name = name;
        this.url = url;
        this.advice = advice;
    }

    Refusal of(Throwable failure) {
        Throwable cause = failure;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        return refusal(cause.toString());
    }

    Refusal ofStatus(int status) {
        return refusal("it answered " + status);
    }

    private synchronized Refusal refusal(String cause) {
        if (!cause.equals(lastWarning) || Instant.now().isAfter(lastWarned.plus(BETWEEN_WARNINGS))) {
            lastWarning = cause;
            lastWarned = Instant.now();
            LOG.warnf("A call to %s at %s failed: %s", name, url, cause);
        }
        return new Refusal(Refusal.Reason.UNAVAILABLE, name + " " + advice);
    }
}
