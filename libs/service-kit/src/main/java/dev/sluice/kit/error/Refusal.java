package dev.sluice.kit.error;

import dev.sluice.events.Named;
import dev.sluice.events.Typed;
import java.util.Locale;

/** Why a request is not carried out. Each API formats it with its own {@link ErrorForm}. */
public class Refusal extends RuntimeException {
    /** The kinds of refusal, each with the status that Sluice's own API gives it. */
    public enum Reason implements Named {
        INVALID(400),
        MALFORMED(400),
        UNAUTHENTICATED(401),
        OUT_OF_SCOPE(403),
        FORBIDDEN(403),
        NOT_FOUND(404),
        WRONG_METHOD(405),
        TIMED_OUT(408),
        CONFLICT(409),
        STALE(412),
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
