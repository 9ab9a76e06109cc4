package dev.sluice.kit.change;

import dev.sluice.events.input.ChangeId;
import java.util.Optional;

/** What a write gave, and the change that it made. A write that found nothing to do makes none. */
public record Changed<T>(T result, Optional<ChangeId> change) {}
