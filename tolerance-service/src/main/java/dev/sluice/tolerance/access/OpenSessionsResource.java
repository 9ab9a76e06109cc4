package dev.sluice.tolerance.access;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.sluice.events.Typed;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Needs;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.error.Refusal;
import dev.sluice.kit.request.Page;
import dev.sluice.tolerance.directory.ResolvedScope;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** Who is signed in, and which links can still sign someone in. */
@Path("/api/v1/sessions")
@Tag(name = "Sessions")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class OpenSessionsResource {
    private static final int LARGEST_PAGE = 100;

    private final Access access;
    private final Database database;
    private final SessionTable table;
    private final ApiKeys keys;

    /** A session, or a sign-in link that has not been used. */
    @RegisterForReflection
    @Schema(requiredProperties = {"id", "name", "scope", "role", "link", "expiresAt"})
    public record OpenSession(String id, String name, String scope, Role role, boolean link, Instant expiresAt) {}

    /** One page of them. */
    @RegisterForReflection
    @Schema(requiredProperties = {"sessions", "next"})
    public record SessionPage(
            List<OpenSession> sessions,
            @JsonInclude @Schema(nullable = true) @Nullable String next) {}

    OpenSessionsResource(Access access, Database database, SessionTable table, ApiKeys keys) {
        this.access = access;
        this.database = database;
        this.table = table;
        this.keys = keys;
    }

    @GET
    @Needs(Role.ADMIN)
    @Operation(
            operationId = "listSessions",
            summary = "List the sessions and unused sign-in links at or below a scope, at most 100 a page")
    public Uni<SessionPage> list(
            @QueryParam("scope") @Parameter(description = "The key's own if left out") @Nullable ScopeName scope,
            @QueryParam("limit") @DefaultValue(Page.DEFAULT_LIMIT) @Min(1) @Max(Page.HIGHEST_LIMIT) int limit,
            @QueryParam("after") @Parameter(description = Page.AFTER) @Nullable String after) {
        Grant grant = access.granted();
        Page page = new Page(Math.min(limit, LARGEST_PAGE));
        List<OpenSession> shown = new ArrayList<>();
        return database.read(tx -> table.within(
                        tx, grant.scope(), keys.firstKeyDigest(), after == null ? "" : after, page.wanted())
                .call(rows -> Sql.each(
                        page.items(rows, row -> row),
                        row -> ResolvedScope.of(tx, row.key().scope()).invoke(at -> shown.add(view(row, at)))))
                .map(rows ->
                        new SessionPage(shown, page.next(rows, row -> row.key().id()))));
    }

    @DELETE
    @Path("{id}")
    @Needs(Role.ADMIN)
    @Operation(operationId = "revokeSession", summary = "End a session, or withdraw a sign-in link")
    @APIResponse(responseCode = "204", description = "It no longer works")
    public Uni<Void> revoke(@PathParam("id") String id) {
        Grant.Key key = access.granted().key();
        return database.transaction(tx -> table.byId(tx, Typed.line("id", id), keys.firstKeyDigest())
                .invoke(found -> key.require(
                        Role.ADMIN,
                        found.orElseThrow(() -> Refusal.notFound("No session or link has that id. It may have ended."))
                                .place()))
                .chain(() -> table.end(tx, id)));
    }

    private static OpenSession view(SessionTable.Open row, ResolvedScope at) {
        Grant.Key key = row.key();
        return new OpenSession(
                key.id(),
                requireNonNull(key.name()),
                at.grantedTo(key).name().toString(),
                key.role(),
                row.link(),
                requireNonNull(key.expiresAt()));
    }
}
