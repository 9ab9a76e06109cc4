package dev.sluice.kit.changes;

import dev.sluice.events.input.ChangeId;
import io.quarkus.runtime.annotations.RegisterForReflection;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** The new change, and the one that it undid. */
@RegisterForReflection
@Schema(requiredProperties = {"id", "undid"})
public record Undone(ChangeId id, ChangeId undid) {}
