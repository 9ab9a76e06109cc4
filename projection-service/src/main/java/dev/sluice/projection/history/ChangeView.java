package dev.sluice.projection.history;

import dev.sluice.events.Source;
import dev.sluice.events.input.ChangeId;
import dev.sluice.events.input.Fact;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * One request that changed something.
 *
 * @param key the API key's id
 * @param keyName its name, or who was signed in
 * @param scope what it was about, by name while that exists
 * @param count how many things it changed; {@code before} and {@code after} show the first hundred
 */
@RegisterForReflection
@Schema(requiredProperties = {"id", "time", "source", "scope", "count", "before", "after"})
public record ChangeView(
        ChangeId id,
        Instant time,
        @Nullable String key,
        @Nullable String keyName,
        Source source,
        String scope,
        long count,
        List<Fact> before,
        List<Fact> after) {}
