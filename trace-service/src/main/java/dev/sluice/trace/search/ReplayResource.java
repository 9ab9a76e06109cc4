package dev.sluice.trace.search;

import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.messages.Replay;
import dev.sluice.kit.messages.TimeRange;
import dev.sluice.kit.request.Page;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/** Gives {@code projection-service} the messages for a preview. It checks the key of whoever asked for that. */
@Path("/internal/messages")
@Produces(MediaType.APPLICATION_JSON)
public class ReplayResource {
    private static final Page PAGE = new Page(2000);

    private final Access access;
    private final Messages messages;

    ReplayResource(Access access, Messages messages) {
        this.access = access;
        this.messages = messages;
    }

    @GET
    @Operation(hidden = true)
    public Uni<Replay> page(
            @QueryParam("scope") @DefaultValue("") String scope,
            @QueryParam("since") @Nullable String since,
            @QueryParam("until") @Nullable String until,
            @QueryParam("after") @Nullable String after) {
        return access.check(() -> Permission.on(Role.READ, ScopeName.parse(scope)))
                .chain(grant -> messages.replay(
                        grant,
                        TimeRange.parse(since, until),
                        PAGE,
                        after == null ? null : Messages.parseId("after", after)));
    }
}
