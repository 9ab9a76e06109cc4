package dev.sluice.trace.search;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One page of messages, newest first. */
@RegisterForReflection
@Schema(requiredProperties = {"messages", "next", "complete"})
public record MessagePage(
        List<MessageView> messages,
        @JsonInclude @Schema(nullable = true) @Nullable String next,

        @Schema(description = "False when the search was cut short for its time. It goes on from next.")
        boolean complete) {}
