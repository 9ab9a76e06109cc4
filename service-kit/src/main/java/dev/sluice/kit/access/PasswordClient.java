package dev.sluice.kit.access;

import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;

/** The internal route on which {@code tolerance-service} checks a mailbox's password. */
@Path("/internal")
@Consumes(MediaType.APPLICATION_JSON)
@Produces(MediaType.APPLICATION_JSON)
public interface PasswordClient {
    @POST
    @Path("password")
    Uni<Boolean> password(PasswordCheck check);
}
