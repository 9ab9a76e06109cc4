package dev.sluice.events.scope;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;

/** One node of the directory, by id: {@code provider}, {@code domain:12}, {@code mailbox:7}. */
public record Scope(Level level, long id) {
    public static final Scope PROVIDER = new Scope(Level.PROVIDER, 1);

    public Scope {
        requireNonNull(level, "level");
        if (id < 0 || (level == Level.PROVIDER && id != 1)) {
            throw new InvalidValue("%d is not the id of a %s".formatted(id, level.spelling()));
        }
    }

    public static Scope account(long id) {
        return new Scope(Level.ACCOUNT, id);
    }

    public static Scope domain(long id) {
        return new Scope(Level.DOMAIN, id);
    }

    public static Scope group(long id) {
        return new Scope(Level.GROUP, id);
    }

    public static Scope mailbox(long id) {
        return new Scope(Level.MAILBOX, id);
    }

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static Scope parse(String text) {
        if (text.equals("provider")) {
            return PROVIDER;
        }
        int colon = text.indexOf(':');
        if (colon < 0) {
            throw new InvalidValue("\"%s\" is not a scope such as domain:12".formatted(Typed.shortened(text)));
        }
        return new Scope(
                Typed.choice("a scope's level", Level.values(), text.substring(0, colon)),
                Typed.wholeNumber("a scope's id", text.substring(colon + 1), 0, Long.MAX_VALUE));
    }

    @JsonValue
    @Override
    public String toString() {
        return level == Level.PROVIDER ? "provider" : level.spelling() + ":" + id;
    }
}
