package dev.sluice.kit.db;

import static java.util.Objects.requireNonNull;

import io.vertx.sqlclient.Row;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.stream.Stream;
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

    public <T> List<T> array(int column, Class<T> type) {
        return Stream.of((Object[]) row.getValue(column)).map(type::cast).toList();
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

    public byte[] bytes(int column) {
        return row.getBuffer(column).getBytes();
    }
}
