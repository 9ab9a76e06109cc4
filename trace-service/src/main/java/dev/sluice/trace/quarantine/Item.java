package dev.sluice.trace.quarantine;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.sluice.events.Named;
import dev.sluice.events.Typed;
import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.Place;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.db.SqlRow;
import dev.sluice.trace.search.MessageView;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One recipient's kept copy, as it is stored. */
public record Item(
        MessageView message,
        Place place,
        State state,
        long size,
        Instant expiresAt,
        Level releaseLevel,
        @Nullable String failure,
        List<Event> events,
        BodyStore.Key body) {
    static final String COLUMNS = MessageView.COLUMNS
            + ", state, size, expires_at, release_level, failure, events, body_day::text, body::text";

    /** Where a copy is. A deleted one has no message any more, and is listed only when that state is asked for. */
    @RegisterForReflection
    @Schema(name = "ItemState")
    public enum State implements Named {
        HELD,
        DISCARDED,
        RELEASING,
        RELEASED,
        FAILED,
        DELETED;

        @Override
        public String spelling() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Who did something with a copy. */
    @RegisterForReflection
    @Schema(
            name = "ItemEvent",
            requiredProperties = {"what", "by", "time"})
    public record Event(
            @Schema(enumeration = {"read", "downloaded", "released", "deleted"})
            String what,

            String by,
            Instant time) {}

    /** A copy as the API shows it, with the id and the fields of its record in the message log. */
    @RegisterForReflection
    @Schema(
            name = "QuarantineItem",
            requiredProperties = {
                "id",
                "time",
                "node",
                "via",
                "recipient",
                "mailbox",
                "symbols",
                "observed",
                "verdict",
                "action",
                "reason",
                "state",
                "size",
                "expiresAt",
                "mayRelease",
                "events"
            })
    public record View(
            @JsonUnwrapped MessageView message,
            State state,
            long size,
            Instant expiresAt,

            @Schema(description = "Whether the caller may release and download it")
            boolean mayRelease,

            @Schema(description = "Why its release failed") @Nullable
            String failure,

            List<Event> events) {}

    static Item of(SqlRow row) {
        int own = MessageView.COLUMN_COUNT;
        return new Item(
                MessageView.of(row),
                MessageView.placeOf(row),
                Typed.choice("state", State.values(), row.text(own)),
                row.number(own + 1),
                row.time(own + 2),
                Typed.choice("level", Level.values(), row.text(own + 3)),
                row.textOrNull(own + 4),
                row.array(own + 5, String.class).stream()
                        .map(event -> Json.read(event, Event.class))
                        .toList(),
                new BodyStore.Key(LocalDate.parse(row.text(own + 6)), UUID.fromString(row.text(own + 7))));
    }

    UUID id() {
        return UUID.fromString(message.id());
    }

    View shownTo(Actor actor) {
        return new View(message, state, size, expiresAt, actor.mayRelease(this), failure, events);
    }
}
