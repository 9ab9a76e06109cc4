package dev.sluice.tolerance.access;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.Limits;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.AccessRequest;
import dev.sluice.kit.access.Authority;
import dev.sluice.kit.access.Credentials;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.error.Refusal;
import dev.sluice.kit.http.Replies;
import dev.sluice.kit.request.Page;
import dev.sluice.kit.request.Requests;
import dev.sluice.store.change.Changes;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.ParameterIn;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** Sluice's own API for keys. */
@Path("/api/v1/keys")
@Tag(name = "Keys")
public class KeysResource {
    private final Access access;
    private final Authority authority;
    private final Requests requests;
    private final Changes changes;
    private final ApiKeys keys;
    private final Limits limits;

    /** A key without its secret. */
    @RegisterForReflection
    record KeyView(
            String id,
            @Nullable String name,
            String scope,
            Role role,
            @Nullable Instant createdAt) {
        static KeyView of(ApiKeyEntity row) {
            return new KeyView(row.id, row.name, row.scopeName, row.key().role(), row.createdAt);
        }
    }

    KeysResource(Access access, Authority authority, Requests requests, Changes changes, ApiKeys keys, Limits limits) {
        this.access = access;
        this.authority = authority;
        this.requests = requests;
        this.changes = changes;
        this.keys = keys;
        this.limits = limits;
    }

    @POST
    @Operation(summary = "Make a key within the caller's own scope. Its secret is shown once.")
    @RequestBody(
            content =
                    @Content(
                            mediaType = "application/json",
                            example = "{\"name\":\"billing\",\"scope\":\"domain:example.com\",\"role\":\"write\"}"))
    public Uni<Response> create(RoutingContext request) {
        Credentials credentials = Credentials.bearer(request);
        return admin(credentials)
                .chain(caller -> requests.fields(request).chain(fields -> {
                    String name = Typed.line("name", fields.required("name"), limits.text());
                    Role role = Typed.choice("role", Role.values(), fields.required("role"));
                    ScopeName scope = fields.required("scope", ScopeName::parse);
                    // Under the directory's lock, so that a move or a delete cannot miss the new key.
                    return changes.acrossLanes(
                            caller.id(),
                            Place.PROVIDER,
                            change -> authority
                                    .answer(AccessRequest.about(credentials, Role.ADMIN, scope))
                                    .invoke(KeysResource::requireKeyScope)
                                    .chain(grant -> keys.make(name, role, grant)));
                }))
                .map(made -> Replies.json(201, made.result()).build());
    }

    @GET
    @Operation(summary = "List the keys within the caller's scope")
    @Parameter(name = "limit", in = ParameterIn.QUERY)
    @Parameter(name = "after", in = ParameterIn.QUERY)
    public Uni<Response> list(RoutingContext request) {
        return admin(Credentials.bearer(request)).chain(caller -> {
            Page page = Page.of(Requests.query(request));
            String within = switch (caller.scope().level()) {
                case PROVIDER -> "1L";
                case ACCOUNT -> "accountId";
                case DOMAIN -> "domainId";
                case GROUP, MAILBOX -> "mailboxId";
            };
            return Sql.session(() -> ApiKeyEntity.<ApiKeyEntity>find(
                                    "id > ?1 and " + within + " = ?2 order by id",
                                    page.after().orElse(""),
                                    caller.scope().id())
                            .range(0, page.wanted() - 1)
                            .list())
                    .map(rows -> Replies.json(200, page.body("keys", rows, KeyView::of, row -> row.id))
                            .build());
        });
    }

    @GET
    @Path("self")
    @Operation(summary = "Show the calling key's own scope and role")
    public Uni<Response> self(RoutingContext request) {
        return access.check(AccessRequest.anyKey(Credentials.bearer(request)))
                .map(grant -> Replies.json(
                                200,
                                new KeyView(
                                        grant.key().id(),
                                        null,
                                        grant.name().toString(),
                                        grant.key().role(),
                                        null))
                        .build());
    }

    @DELETE
    @Path("{id}")
    @Operation(summary = "Revoke a key. It stops working at once, in every API.")
    public Uni<Response> revoke(@PathParam("id") String id, RoutingContext request) {
        return admin(Credentials.bearer(request))
                .chain(caller -> Sql.transaction(() -> keys.find(id).chain(found -> {
                    if (keys.isFirst(id)) {
                        caller.require(Role.ADMIN, Place.PROVIDER);
                        throw new Refusal(
                                Refusal.Reason.CONFLICT,
                                "This key comes from the setting SLUICE_ADMIN_KEY. Change that to revoke it.");
                    }
                    caller.require(
                            Role.ADMIN,
                            found.orElseThrow(() -> Refusal.notFound("There is no such key."))
                                    .place());
                    return Sql.run("delete from api_key where id = $1", id);
                })))
                .map(done -> Response.noContent().build());
    }

    private Uni<Grant.Key> admin(Credentials credentials) {
        return access.check(AccessRequest.anyKey(credentials).needing(Role.ADMIN))
                .map(Grant::key);
    }

    private static void requireKeyScope(Grant grant) {
        if (grant.scope().level() == Level.GROUP) {
            throw new InvalidValue("scope: a key cannot be for a group. Use its domain, or one of its mailboxes.");
        }
        if (grant.isUnlisted()) {
            throw Refusal.notFound("There is no mailbox %s. Add it first.".formatted(grant.mailbox()));
        }
    }
}
