package dev.sluice.kit.changes;

import dev.sluice.events.input.ChangeId;
import java.util.Optional;

/** The result of a write, and the id of its change. A write that changed nothing has no id. */
public record WriteResult<T>(T result, Optional<ChangeId> change) {
    /** The result of a call that only read. */
    public static <T> WriteResult<T> nothing(T result) {
        return new WriteResult<>(result, Optional.empty());
    }
}
