package dev.sluice.tolerance.access;

import dev.sluice.kit.access.Role;
import io.quarkus.runtime.annotations.RegisterForReflection;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** A new key. This is the only time that its secret is shown. */
@RegisterForReflection
@Schema(requiredProperties = {"id", "key", "name", "scope", "role"})
public record CreatedKey(
        String id, @Schema(description = "ID.SECRET") String key, String name, String scope, Role role) {}
