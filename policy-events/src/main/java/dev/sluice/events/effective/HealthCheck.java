package dev.sluice.events.effective;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.Named;
import java.util.Locale;

/**
 * The state of one part of Sluice, or of a server that it needs.
 *
 * @param detail for a part that is not ok, the cause and the fix
 */
public record HealthCheck(String name, Status status, String detail) {
    /** From best to worst. */
    public enum Status implements Named {
        OK,
        DEGRADED,
        DOWN;

        @Override
        public String spelling() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public HealthCheck {
        requireNonNull(name, "name");
        requireNonNull(status, "status");
        requireNonNull(detail, "detail");
    }

    public static HealthCheck ok(String name, String detail) {
        return new HealthCheck(name, Status.OK, detail);
    }

    public static HealthCheck degraded(String name, String detail) {
        return new HealthCheck(name, Status.DEGRADED, detail);
    }

    public static HealthCheck down(String name, String detail) {
        return new HealthCheck(name, Status.DOWN, detail);
    }
}
