package dev.sluice.tolerance.directory.browse;

import io.quarkus.runtime.annotations.RegisterForReflection;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One account, domain, group or mailbox. */
@RegisterForReflection
@Schema(requiredProperties = {"level", "scope", "name", "id"})
public record ScopeItem(
        String level,
        String scope,
        String name,
        @Nullable String aliasOf,

        @Schema(description = "Its own id in Mailprotector's routes, also for an alias")
        long id) {}
