package dev.sluice.kit.db;

import static java.util.Objects.requireNonNull;

import io.vertx.sqlclient.Row;
import java.time.Instant;
import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;

/** One row of a query, read by position from 0. */
public final class SqlRow {
    private final Row row;

    SqlRow(Row row) {
        this.row = row;
    }

    public String text(int column) {
        return (String) requireNonNull(row.getValue(column));
    }

    public @Nullable String textOrNull(int column) {
        return (String) row.getValue(column);
    }

    public long number(int column) {
        return requireNonNull(numberOrNull(column));
    }

    public @Nullable Long numberOrNull(int column) {
        return row.getValue(column) instanceof Number number ? Long.valueOf(number.longValue()) : null;
    }

    public boolean flag(int column) {
        return Boolean.TRUE.equals(row.getValue(column));
    }

    public Instant time(int column) {
        return requireNonNull(timeOrNull(column));
    }

    public @Nullable Instant timeOrNull(int column) {
        return row.getValue(column) instanceof OffsetDateTime time ? time.toInstant() : null;
    }
}
