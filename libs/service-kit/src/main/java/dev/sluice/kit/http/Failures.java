package dev.sluice.kit.http;

import dev.sluice.events.InvalidValue;
import dev.sluice.kit.db.DatabaseOutage;
import dev.sluice.kit.error.Refusal;
import jakarta.validation.ConstraintViolationException;
import jakarta.ws.rs.WebApplicationException;
import org.jboss.logging.Logger;

/** Turns any failure into the refusal that a client is told. */
final class Failures {
    private static final Logger LOG = Logger.getLogger(Failures.class);

    private Failures() {}

    /** A fault of the service itself is logged, and its details stay in the log. */
    static Refusal refusalFor(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof Refusal refusal) {
                return refusal;
            }
            if (cause instanceof InvalidValue) {
                return new Refusal(Refusal.Reason.INVALID, String.valueOf(cause.getMessage()));
            }
        }
        if (failure instanceof ConstraintViolationException invalid) {
            return new Refusal(Refusal.Reason.INVALID, Violations.first(invalid));
        }
        if (failure instanceof WebApplicationException web && web.getResponse().getStatus() < 500) {
            return switch (web.getResponse().getStatus()) {
                case 404 -> Refusal.notFound("There is no such route. The routes are listed under /api/docs/.");
                case 405 -> new Refusal(Refusal.Reason.WRONG_METHOD, "This route does not take that HTTP method.");
                default -> Refusal.malformed("The request cannot be read: " + web.getMessage());
            };
        }
        if (DatabaseOutage.caused(failure)) {
            LOG.warnf("The database is not available: %s", failure.getMessage());
            return new Refusal(Refusal.Reason.UNAVAILABLE, "The database is not available. Try again shortly.");
        }
        LOG.error("A request failed", failure);
        return new Refusal(Refusal.Reason.BROKEN, "The service failed on this request. Its log has the details.");
    }
}
