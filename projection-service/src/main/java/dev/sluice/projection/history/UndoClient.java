package dev.sluice.projection.history;

import dev.sluice.store.undo.Undone;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;

/** The internal route on which a service undoes one of its own changes. */
@Path("/internal/changes")
public interface UndoClient {
    @POST
    @Path("{id}/undo")
    @Produces(MediaType.APPLICATION_JSON)
    Uni<Undone> undo(@PathParam("id") String id, @HeaderParam("Authorization") String authorization);
}
