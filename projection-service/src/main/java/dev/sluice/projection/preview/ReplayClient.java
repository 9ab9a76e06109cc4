package dev.sluice.projection.preview;

import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import org.jspecify.annotations.Nullable;

/** The internal route on which {@code trace-service} gives recorded mail. The answer is the JSON of a {@code Replay}. */
@Path("/internal/messages")
public interface ReplayClient {
    @GET
    @Produces(MediaType.APPLICATION_JSON)
    Uni<String> page(
            @QueryParam("scope") String scope,
            @QueryParam("since") String since,
            @QueryParam("until") String until,
            @QueryParam("after") @Nullable String after,
            @HeaderParam("Authorization") String authorization);
}
