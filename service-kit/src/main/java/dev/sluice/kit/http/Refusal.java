package dev.sluice.kit.http;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Named;
import dev.sluice.events.Typed;
import dev.sluice.kit.db.Outage;
import jakarta.ws.rs.WebApplicationException;
import java.util.Locale;
import org.jboss.logging.Logger;

/** Why a request is not carried out. Each API words it in its own {@link ErrorForm}. */
public class Refusal extends RuntimeException {
    private static final Logger LOG = Logger.getLogger(Refusal.class);

    /** The kinds of refusal, each with the status that Sluice's own API gives it. */
    public enum Reason implements Named {
        INVALID(400),
        MALFORMED(400),
        UNAUTHENTICATED(401),
        OUT_OF_SCOPE(403),
        FORBIDDEN(403),
        NOT_FOUND(404),
        WRONG_METHOD(405),
        CONFLICT(409),
        TOO_LARGE(413),
        TOO_MANY(429),
        BROKEN(500),
        UNAVAILABLE(503);

        private final int status;

        Reason(int status) {
            this.status = status;
        }

        public int status() {
            return status;
        }

        @Override
        public String spelling() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private final Reason reason;
    private final long retryAfterSeconds;

    public Refusal(Reason reason, String message) {
        this(reason, message, reason == Reason.TOO_MANY || reason == Reason.UNAVAILABLE ? 1 : 0);
    }

    public Refusal(Reason reason, String message, long retryAfterSeconds) {
        super(message, null, false, false);
        this.reason = reason;
        this.retryAfterSeconds = retryAfterSeconds;
    }

    public static Refusal notFound(String message) {
        return new Refusal(Reason.NOT_FOUND, message);
    }

    public static Refusal forbidden(String message) {
        return new Refusal(Reason.FORBIDDEN, message);
    }

    public static Refusal malformed(String message) {
        return new Refusal(Reason.MALFORMED, message);
    }

    /** What to tell a client about any failure. A fault of ours is logged, and its details stay in the log. */
    public static Refusal of(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof Refusal refusal) {
                return refusal;
            }
            if (cause instanceof InvalidValue) {
                return new Refusal(Reason.INVALID, String.valueOf(cause.getMessage()));
            }
        }
        if (failure instanceof WebApplicationException web && web.getResponse().getStatus() < 500) {
            return switch (web.getResponse().getStatus()) {
                case 404 -> notFound("There is no such route. The routes are listed under /api/docs/.");
                case 405 -> new Refusal(Reason.WRONG_METHOD, "This route does not take that HTTP method.");
                default -> malformed("The request cannot be read: " + web.getMessage());
            };
        }
        if (Outage.caused(failure)) {
            LOG.warnf("The database is not available: %s", failure.getMessage());
            return new Refusal(Reason.UNAVAILABLE, "The database is not available. Try again shortly.");
        }
        LOG.error("A request failed", failure);
        return new Refusal(Reason.BROKEN, "The service failed on this request. Its log has the details.");
    }

    public Reason reason() {
        return reason;
    }

    /** For {@code Retry-After}; 0 when trying again will not help. */
    public long retryAfterSeconds() {
        return retryAfterSeconds;
    }

    /** The message, with what would break a line or an XML document spelled out as an escape. */
    public String detail() {
        StringBuilder text = new StringBuilder();
        String.valueOf(getMessage())
                .codePoints()
                .forEach(c -> text.append(Typed.isUnprintable(c) ? "\\u%04x".formatted(c) : Character.toString(c)));
        return text.toString();
    }
}
