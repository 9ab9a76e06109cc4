package dev.sluice.tolerance.access;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.kit.access.AccessRequest;
import dev.sluice.kit.access.Authority;
import dev.sluice.kit.access.Denied;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.PasswordCheck;
import dev.sluice.kit.error.Problem;
import dev.sluice.kit.http.Replies;
import dev.sluice.tolerance.directory.Passwords;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

/** The internal routes on which other services check their caller's credentials. The gateway does not expose them. */
@Path("/internal")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class AccessResource {
    private final Authority authority;

    AccessResource(Authority authority) {
        this.authority = authority;
    }

    @POST
    @Path("access")
    @Operation(hidden = true)
    public Uni<Grant> access(AccessRequest request) {
        return authority.answer(request);
    }

    @POST
    @Path("password")
    @Operation(hidden = true)
    public Uni<Boolean> password(PasswordCheck check) {
        return authority
                .answer(check.access())
                .chain(grant -> Passwords.verify(
                        requireNonNullElse(grant.place().mailboxId(), Grant.UNLISTED), check.password()));
    }

    /** On these routes a denial also names the key, which the other service needs for its caller's identity. */
    @ServerExceptionMapper
    public Response deny(Denied denied) {
        return Replies.json(denied.reason().status(), denied.details())
                .type(Problem.MEDIA_TYPE)
                .build();
    }
}
