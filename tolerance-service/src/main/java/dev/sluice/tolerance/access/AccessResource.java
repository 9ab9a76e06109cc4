package dev.sluice.tolerance.access;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.kit.access.AccessRequest;
import dev.sluice.kit.access.Authority;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.PasswordCheck;
import dev.sluice.kit.http.Replies;
import dev.sluice.kit.request.Requests;
import dev.sluice.tolerance.directory.Passwords;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** The internal routes on which other services check their caller's credentials. The gateway does not expose them. */
@Path("/internal")
public class AccessResource {
    private final Authority authority;
    private final Requests requests;

    AccessResource(Authority authority, Requests requests) {
        this.authority = authority;
        this.requests = requests;
    }

    @POST
    @Path("access")
    @Operation(hidden = true)
    public Uni<Response> access(RoutingContext request) {
        return requests.json(request, AccessRequest.class)
                .chain(authority::answer)
                .map(grant -> Replies.json(200, grant).build());
    }

    @POST
    @Path("password")
    @Operation(hidden = true)
    public Uni<Response> password(RoutingContext request) {
        return requests.json(request, PasswordCheck.class)
                .chain(asked -> authority
                        .answer(asked.access())
                        .chain(grant -> Passwords.verify(
                                requireNonNullElse(grant.place().mailboxId(), Grant.UNLISTED), asked.password())))
                .map(right -> Replies.json(200, right).build());
    }
}
