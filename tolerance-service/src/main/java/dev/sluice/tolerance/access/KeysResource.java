package dev.sluice.tolerance.access;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.sluice.events.Typed;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Needs;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.api.FromFields;
import dev.sluice.kit.api.TextLine;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.error.Refusal;
import dev.sluice.kit.request.Page;
import dev.sluice.tolerance.directory.DirectoryQuotas;
import dev.sluice.tolerance.directory.Domains;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jspecify.annotations.Nullable;

/** Sluice's own API for keys. */
@Path("/api/v1/keys")
@Tag(name = "Keys")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class KeysResource {
    private final Access access;
    private final CredentialIssuer issuer;
    private final ApiKeys keys;
    private final Domains domains;
    private final DirectoryQuotas quotas;
    private final Database database;

    /** A key to make. */
    @FromFields
    @RegisterForReflection
    public record NewKey(
            @NotNull(message = "is required") @TextLine @Schema(examples = "billing")
            String name,

            @NotNull(message = "is required") Role role,
            @NotNull(message = "is required") ScopeName scope) {}

    /** A key without its secret. */
    @RegisterForReflection
    @Schema(requiredProperties = {"id", "scope", "role"})
    public record KeyView(
            String id,
            @Nullable String name,
            String scope,
            Role role,
            @Nullable Instant createdAt) {
        static KeyView of(ApiKeyEntity row) {
            return new KeyView(
                    row.id, row.name, row.scopeName, Typed.choice("role", Role.values(), row.role), row.createdAt);
        }
    }

    /** The calling key or session. */
    @RegisterForReflection
    @Schema(requiredProperties = {"id", "scope", "role", "addsDomains"})
    public record OwnKey(
            String id,
            @Nullable String name,
            String scope,
            Role role,

            @Schema(description = "Present for a session") @Nullable
            Instant expiresAt,

            @Schema(description = "Whether it may add domains")
            boolean addsDomains) {}

    /** One page of keys. */
    @RegisterForReflection
    @Schema(requiredProperties = {"keys", "next"})
    public record KeyPage(
            List<KeyView> keys,
            @JsonInclude @Schema(nullable = true) @Nullable String next) {}

    KeysResource(
            Access access,
            CredentialIssuer issuer,
            ApiKeys keys,
            DirectoryQuotas quotas,
            Domains domains,
            Database database) {
        this.quotas = quotas;
        this.access = access;
        this.issuer = issuer;
        this.domains = domains;
        this.keys = keys;
        this.database = database;
    }

    @POST
    @Needs(Role.ADMIN)
    @Consumes(MediaType.APPLICATION_JSON)
    @ResponseStatus(201)
    @Operation(
            operationId = "createKey",
            summary = "Make a key within the caller's own scope. Its secret is shown once.")
    @APIResponse(
            responseCode = "201",
            description = "The key",
            content = @Content(schema = @Schema(implementation = CreatedKey.class)))
    public Uni<CreatedKey> create(@Valid NewKey key) {
        return issuer.at(
                key.scope(),
                (tx, grant) -> keys.make(tx, key.name(), key.role(), grant)
                        .call(() -> quotas.checkKeys(tx, grant.place().accountId())));
    }

    @GET
    @Needs(Role.ADMIN)
    @Operation(operationId = "listKeys", summary = "List the keys within the caller's scope")
    public Uni<KeyPage> list(
            @QueryParam("limit") @DefaultValue(Page.DEFAULT_LIMIT) @Min(1) @Max(Page.HIGHEST_LIMIT) int limit,
            @QueryParam("after") @Parameter(description = Page.AFTER) @Nullable String after) {
        Scope scope = access.granted().key().scope();
        Page page = new Page(limit);
        String within = switch (scope.level()) {
            case PROVIDER -> "1L";
            case ACCOUNT -> "accountId";
            case DOMAIN -> "domainId";
            case GROUP, MAILBOX -> "mailboxId";
        };
        return database.read(tx -> ApiKeyEntity.<ApiKeyEntity>find(
                                "id > ?1 and " + within + " = ?2 order by id",
                                requireNonNullElse(after, ""),
                                scope.id())
                        .range(0, page.wanted() - 1)
                        .list())
                .map(rows -> new KeyPage(page.items(rows, KeyView::of), page.next(rows, row -> row.id)));
    }

    @GET
    @Path("self")
    @Operation(operationId = "getOwnKey", summary = "Show the calling key's own scope and role")
    public Uni<OwnKey> self() {
        return access.check(Permission.ANY_KEY).map(grant -> {
            Grant.Key key = grant.key();
            return new OwnKey(
                    key.id(), key.name(), grant.name().toString(), key.role(), key.expiresAt(), domains.mayAdd(key));
        });
    }

    @DELETE
    @Path("{id}")
    @Needs(Role.ADMIN)
    @Operation(operationId = "revokeKey", summary = "Revoke a key. It stops working at once, in every API.")
    @APIResponse(responseCode = "204", description = "The key is revoked")
    public Uni<Void> revoke(@PathParam("id") String id) {
        Grant.Key caller = access.granted().key();
        return database.transaction(tx -> keys.find(tx, id).chain(found -> {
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
            return tx.run("delete from api_key where id = $1", id);
        }));
    }
}
