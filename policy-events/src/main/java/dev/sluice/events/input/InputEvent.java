package dev.sluice.events.input;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.topic.Json;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A record of the directory topic or of a policy topic: one fact, before and after. A delete has no {@code after}.
 *
 * @param lane the fact's domain, or its scope when that is above the domains; it picks the partition
 * @param change absent when a service purged the fact, or a recovery command republished it
 */
public record InputEvent(
        int schema,
        Version version,
        Instant time,
        Scope lane,
        @Nullable ChangeStamp change,
        @Nullable Fact before,
        @Nullable Fact after) {
    /** Raised only for a record that older readers would misread. New fields do not raise it. */
    public static final int SCHEMA = 1;

    public InputEvent {
        if (schema != SCHEMA) {
            throw new InvalidValue(
                    "the record has schema version %d, and this Sluice reads %d".formatted(schema, SCHEMA));
        }
        requireNonNull(version, "version");
        requireNonNull(time, "time");
        requireNonNull(lane, "lane");
        if (before == null && after == null) {
            throw new InvalidValue("the event has neither before nor after");
        }
        if (before != null && after != null && !before.key().equals(after.key())) {
            throw new InvalidValue("before is about %s and after about %s".formatted(before.key(), after.key()));
        }
    }

    /** Reads a record, and refuses one whose key is not that of its fact. */
    public static InputEvent read(@Nullable String key, byte @Nullable [] value) {
        if (value == null) {
            throw new InvalidValue("the record has no value, and input topics hold no tombstones");
        }
        InputEvent event = Json.read(value, InputEvent.class);
        if (!event.key().equals(key)) {
            throw new InvalidValue("the record's key is %s, but it is about %s".formatted(key, event.key()));
        }
        return event;
    }

    /** The fact as it is now, or as it last was. */
    public Fact subject() {
        return after != null ? after : requireNonNull(before);
    }

    public String key() {
        return subject().key();
    }
}
