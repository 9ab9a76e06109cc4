package dev.sluice.kit.db;

import io.vertx.core.VertxException;
import io.vertx.pgclient.PgException;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells whether a failure came from a database that is down or busy, rather than from a wrong statement. */
public final class DatabaseOutage {
    // Connection faults, rollbacks, exhausted resources, lock time-outs and operator intervention.
    private static final List<String> PASSING_STATES = List.of("08", "25006", "25P03", "40", "53", "55P03", "57", "58");

    // Wrong counts of rows, invalid data, violated constraints, values that are too large, and what a trigger raises.
    private static final List<String> DATA_STATES = List.of("21", "22", "23", "54", "P0");

    private DatabaseOutage() {}

    /** Whether the database refuses whatever the data, as it does for a wrong password or a missing table. */
    static boolean isSetUpWrongly(Throwable failure) {
        return stateOf(failure)
                .filter(state -> DATA_STATES.stream().noneMatch(state::startsWith))
                .isPresent();
    }

    /** The SQLSTATE that the database answered with. */
    public static Optional<String> stateOf(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .map(DatabaseOutage::state)
                .filter(Objects::nonNull)
                .findFirst();
    }

    public static boolean caused(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            String state = state(cause);
            if (state != null) {
                return PASSING_STATES.stream().anyMatch(state::startsWith);
            }
            if (cause instanceof IOException
                    || cause instanceof VertxException
                    || cause instanceof TimeoutException
                    || isFailedFuture(cause)) {
                return true;
            }
        }
        return false;
    }

    /** Vert.x reports a closed connection or a full pool by a bare {@link Throwable} with only a message. */
    private static boolean isFailedFuture(Throwable cause) {
        return !(cause instanceof Exception || cause instanceof Error);
    }

    private static @Nullable String state(Throwable cause) {
        if (cause instanceof PgException postgres) {
            return postgres.getSqlState();
        }
        return cause instanceof SQLException jdbc ? jdbc.getSQLState() : null;
    }
}
