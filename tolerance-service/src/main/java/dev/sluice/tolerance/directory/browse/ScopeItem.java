package dev.sluice.tolerance.directory.browse;

import io.quarkus.runtime.annotations.RegisterForReflection;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One account, domain, group or mailbox. */
@RegisterForReflection
@Schema(requiredProperties = {"level", "scope", "name"})
public record ScopeItem(
        String level, String scope, String name, @Nullable String aliasOf) {}
