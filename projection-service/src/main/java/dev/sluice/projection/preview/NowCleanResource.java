package dev.sluice.projection.preview;

import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.messages.Replay;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** Judges kept mail again for {@code trace-service}, which calls with the key of whoever asked. */
@Path("/internal/now-clean")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class NowCleanResource {
    private final Access access;
    private final Previews previews;

    NowCleanResource(Access access, Previews previews) {
        this.access = access;
        this.previews = previews;
    }

    @POST
    @Operation(hidden = true)
    @Consumes(MediaType.APPLICATION_JSON)
    public Uni<Replay.Clean> clean(Replay page) {
        return access.check(Permission.ANY_KEY).chain(grant -> previews.clean(grant, page.messages()));
    }
}
