package dev.sluice.engine;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.sluice.events.Source;
import org.jspecify.annotations.Nullable;

/**
 * Why a message got its verdict.
 *
 * @param scope where the deciding entry or setting is, as people spell it
 * @param pattern the deciding entry's, in canonical form
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Reason(
        Rule rule,
        @Nullable String scope,
        Source source,
        @Nullable String pattern) {}
