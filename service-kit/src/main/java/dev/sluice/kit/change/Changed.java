package dev.sluice.kit.change;

import dev.sluice.events.input.ChangeId;
import java.util.Optional;

/** What a write gave, and the change that it made. A write that found nothing to do makes none. */
public record Changed<T>(T result, Optional<ChangeId> change) {
    /** The result of a call that only read. */
    public static <T> Changed<T> nothing(T result) {
        return new Changed<>(result, Optional.empty());
    }
}
