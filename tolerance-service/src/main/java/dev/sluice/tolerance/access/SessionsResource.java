package dev.sluice.tolerance.access;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Needs;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.api.FromFields;
import dev.sluice.kit.api.TextLine;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.error.Refusal;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import java.net.URI;
import java.time.Instant;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirements;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jspecify.annotations.Nullable;

/** Signing in without an API key. */
@Path("/api/v1/sessions")
@Tag(name = "Sessions")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class SessionsResource {
    private final Access access;
    private final Sessions sessions;
    private final PasswordSignIn passwords;
    private final CredentialIssuer issuer;
    private final Optional<URI> publicUrl;
    private final Database database;
    private final SessionTable sessionTable;

    /** An address with its password, or a link's ticket. It is read from JSON alone, so that neither is ever in a URL. */
    @RegisterForReflection
    public record Proof(
            @Schema(examples = "ann@example.com") @Nullable String email,
            @Nullable String password,
            @Nullable String ticket) {
        @Override
        public String toString() {
            return "a proof for " + email;
        }
    }

    /** A link to make. */
    @FromFields
    @RegisterForReflection
    public record NewLink(
            @NotNull(message = "is required") ScopeName scope,
            @NotNull(message = "is required") Role role,

            @TextLine @Schema(description = "Who it is for, as the history will show") @Nullable
            String name) {}

    /** A link that signs in once. */
    @RegisterForReflection
    @Schema(requiredProperties = {"url", "ticket", "expiresAt"})
    public record SignInLink(String url, String ticket, Instant expiresAt) {}

    /** The ways to sign in, beside keys and links. */
    @RegisterForReflection
    @Schema(requiredProperties = "passwords")
    public record SignInOptions(boolean passwords) {}

    SessionsResource(
            Access access,
            Sessions sessions,
            PasswordSignIn passwords,
            CredentialIssuer issuer,
            @ConfigProperty(name = "sluice.public-url") Optional<URI> publicUrl,
            Database database,
            SessionTable sessionTable) {
        this.access = access;
        this.sessions = sessions;
        this.passwords = passwords;
        this.issuer = issuer;
        this.publicUrl = publicUrl;
        this.database = database;
        this.sessionTable = sessionTable;
    }

    @POST
    @Consumes(MediaType.APPLICATION_JSON)
    @ResponseStatus(201)
    @SecurityRequirements
    @Operation(
            operationId = "signIn",
            summary = "Begin a session, by a mailbox's password or a link's ticket. It needs no key.")
    @APIResponse(
            responseCode = "201",
            description = "The session",
            content = @Content(schema = @Schema(implementation = Sessions.Session.class)))
    public Uni<Sessions.Session> signIn(Proof proof) {
        String ticket = proof.ticket();
        if (ticket != null && proof.email() == null && proof.password() == null) {
            return database.transaction(tx -> sessions.redeem(tx, ticket.strip()));
        }
        if (ticket != null || proof.email() == null || proof.password() == null) {
            throw new InvalidValue("Send email and password, or else ticket.");
        }
        return passwords.signIn(proof.email(), proof.password());
    }

    @GET
    @Path("options")
    @SecurityRequirements
    @Operation(operationId = "getSignInOptions", summary = "Say whether passwords sign in. It needs no key.")
    public Uni<SignInOptions> options() {
        return Uni.createFrom().item(new SignInOptions(passwords.isOn()));
    }

    @DELETE
    @Path("self")
    @Needs(Role.READ)
    @Operation(operationId = "signOut", summary = "End the calling session")
    @APIResponse(responseCode = "204", description = "The session has ended")
    public Uni<Void> signOut() {
        if (access.granted().key().expiresAt() == null) {
            throw Refusal.notFound("This is an API key, and no session. To revoke it, use DELETE /api/v1/keys/ID.");
        }
        return database.transaction(
                tx -> sessionTable.end(tx, access.granted().key().id()));
    }

    @POST
    @Path("links")
    @Needs(Role.ADMIN)
    @Consumes(MediaType.APPLICATION_JSON)
    @ResponseStatus(201)
    @Operation(
            operationId = "createSignInLink",
            summary = "Make a link that signs in once, within the caller's own scope")
    @APIResponse(
            responseCode = "201",
            description = "The link",
            content = @Content(schema = @Schema(implementation = SignInLink.class)))
    public Uni<SignInLink> createLink(@Valid NewLink link, @Context HttpServerRequest request) {
        return issuer.at(link.scope(), (tx, grant) -> {
                    String through = "through a link from "
                            + requireNonNullElse(grant.key().name(), grant.key().id());
                    return sessions.makeLink(
                            tx, requireNonNullElse(link.name(), "Someone") + ", " + through, link.role(), grant);
                })
                .map(ticket -> new SignInLink(
                        gateway(request) + "/#/ticket/" + ticket.text(), ticket.text(), ticket.expiresAt()));
    }

    /** The caller has proven its key, so a false header would only spoil its own link. */
    private String gateway(HttpServerRequest request) {
        String scheme = "https".equalsIgnoreCase(request.getHeader("X-Forwarded-Proto")) ? "https://" : "http://";
        return publicUrl
                .map(url -> url.toString().replaceFirst("/$", ""))
                .orElseGet(() ->
                        scheme + requireNonNullElse(request.getHeader("X-Forwarded-Host"), request.getHeader("Host")));
    }
}
