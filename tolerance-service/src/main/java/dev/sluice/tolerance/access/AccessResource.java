package dev.sluice.tolerance.access;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.kit.access.AccessRequest;
import dev.sluice.kit.access.Authority;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.PasswordCheck;
import dev.sluice.kit.http.DirectRoutes;
import dev.sluice.tolerance.directory.Passwords;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** The internal routes on which other services check their caller's credentials. The gateway does not expose them. */
@Path("/internal")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class AccessResource {
    private final Authority authority;
    private final Passwords passwords;

    AccessResource(Authority authority, Passwords passwords) {
        this.authority = authority;
        this.passwords = passwords;
    }

    /** Every request to another service waits for this route. */
    static void access(@Observes Router router, DirectRoutes routes, Authority authority) {
        routes.post(router, AccessRequest.PATH, AccessRequest.class, authority::answer);
    }

    @POST
    @Path("password")
    @Operation(hidden = true)
    public Uni<Boolean> password(PasswordCheck check) {
        return authority
                .answer(check.access())
                .chain(grant -> passwords.verify(
                        requireNonNullElse(grant.place().mailboxId(), Grant.UNLISTED), check.password()));
    }
}
