package dev.sluice.kit.db;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;

/** One row of a query, read by position from 0. */
public final class SqlRow {
    private final @Nullable Object[] values;

    SqlRow(@Nullable Object[] values) {
        this.values = values;
    }

    public String text(int column) {
        return (String) requireNonNull(values[column]);
    }

    public @Nullable String textOrNull(int column) {
        return (String) values[column];
    }

    public long number(int column) {
        return requireNonNull(numberOrNull(column));
    }

    public @Nullable Long numberOrNull(int column) {
        return values[column] instanceof Number number ? Long.valueOf(number.longValue()) : null;
    }

    public boolean flag(int column) {
        return Boolean.TRUE.equals(values[column]);
    }

    public Instant time(int column) {
        return requireNonNull(timeOrNull(column));
    }

    public @Nullable Instant timeOrNull(int column) {
        return values[column] instanceof OffsetDateTime time ? time.toInstant() : null;
    }
}
