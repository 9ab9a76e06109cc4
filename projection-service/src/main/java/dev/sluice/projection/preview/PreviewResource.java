package dev.sluice.projection.preview;

import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.access.Role;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** What a change would do, before it is saved. */
@Path("/api/v1/preview")
@Tag(name = "Policies")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class PreviewResource {
    private final Access access;
    private final Previews previews;

    PreviewResource(Access access, Previews previews) {
        this.access = access;
        this.previews = previews;
    }

    @POST
    @Consumes(MediaType.APPLICATION_JSON)
    @Operation(
            operationId = "preview",
            summary = "Say which recorded messages a change would move. It changes nothing.")
    public Uni<Preview> preview(PreviewRequest request) {
        String scope = request.scope();
        return access.check(() -> scope == null || scope.isBlank()
                        ? Permission.onOwnScope(Role.READ)
                        : Permission.on(Role.READ, ScopeName.parse(scope)))
                .chain(grant -> access.credentials().chain(credentials -> previews.run(request, grant, credentials)));
    }
}
