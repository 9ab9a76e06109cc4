package dev.sluice.tolerance.directory.browse;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Needs;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.request.Page;
import dev.sluice.tolerance.directory.Located;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** The directory by name and in JSON, for the console and others that know a scope but not its id. */
@Path("/api/v1/directory")
@Tag(name = "Directory")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class ScopesResource {

    private final Access access;
    private final Database database;
    private final ScopeContents contents;

    /** A scope, and what people call it. */
    @RegisterForReflection
    @Schema(requiredProperties = {"scope", "name"})
    public record Owner(String scope, String name) {}

    /**
     * What a scope's name stands for.
     *
     * @param listed false for an address that its domain has no mailbox for
     * @param above its owners within the key's reach, widest first
     */
    @RegisterForReflection
    @Schema(requiredProperties = {"scope", "name", "level", "id", "listed", "above"})
    public record ScopeView(String scope, String name, Level level, long id, boolean listed, List<Owner> above) {}

    /** One page of what is in a scope. */
    @RegisterForReflection
    @Schema(requiredProperties = {"items", "next"})
    public record ScopeItemPage(
            List<ScopeItem> items,
            @JsonInclude @Schema(nullable = true) @Nullable String next) {}

    ScopesResource(Access access, Database database, ScopeContents contents) {
        this.access = access;
        this.database = database;
        this.contents = contents;
    }

    @GET
    @Path("scopes/{scope}")
    @Needs(Role.READ)
    @Operation(operationId = "getScope", summary = "Show what a scope stands for, with its id and its owners")
    public Uni<ScopeView> show(@PathParam("scope") ScopeName scope) {
        Grant grant = access.granted();
        List<Scope> chain = grant.place().chain();
        List<Owner> owners = new ArrayList<>();
        return database.read(tx -> Sql.each(
                        chain.subList(0, chain.indexOf(grant.key().scope()) + 1),
                        each -> named(tx, each, grant).invoke(owner -> owners.add(0, owner))))
                .map(done -> {
                    Owner own = owners.remove(owners.size() - 1);
                    return new ScopeView(
                            own.scope(),
                            own.name(),
                            grant.scope().level(),
                            grant.scope().id(),
                            !grant.isUnlisted(),
                            owners);
                });
    }

    @GET
    @Path("scopes/{scope}/items")
    @Needs(Role.READ)
    @Operation(
            operationId = "listScopeItems",
            summary = "List what is directly in a scope, or search all below it by part of a name")
    public Uni<ScopeItemPage> items(
            @PathParam("scope") ScopeName scope,
            @QueryParam("limit") @DefaultValue(Page.DEFAULT_LIMIT) @Min(1) @Max(Page.HIGHEST_LIMIT) int limit,
            @QueryParam("after") @Parameter(description = Page.AFTER) @Nullable String after,
            @QueryParam("search") @Nullable String search) {
        Scope within = access.granted().scope();
        Page page = new Page(limit);
        long offset = after == null ? 0 : Typed.wholeNumber("after", after, 0, Integer.MAX_VALUE);
        return database.read(
                        tx -> contents.of(tx, within, asStored(requireNonNullElse(search, "")), page.wanted(), offset))
                .map(items -> new ScopeItemPage(
                        page.items(items, item -> item), page.next(items, last -> Long.toString(offset + limit))));
    }

    /** Domains are stored as A-labels, so a whole international name is looked up in that form. */
    private static String asStored(String search) {
        try {
            return search.contains("@")
                    ? Address.parse(search).toString()
                    : search.contains(" ") || search.endsWith(".")
                            ? search
                            : DomainName.parse(search).value();
        } catch (InvalidValue onlyPartOfAName) {
            return search;
        }
    }

    private static Uni<Owner> named(Transaction tx, Scope scope, Grant grant) {
        return switch (scope.level()) {
            case PROVIDER -> Uni.createFrom().item(new Owner("provider", "All accounts"));
            case ACCOUNT -> Located.account(tx, scope.id()).map(found -> new Owner(scope.toString(), found.row().name));
            case DOMAIN -> Uni.createFrom().item(new Owner("domain:" + grant.domain(), String.valueOf(grant.domain())));
            case GROUP -> Located.group(tx, scope.id()).map(found -> new Owner(scope.toString(), found.row().name));
            case MAILBOX ->
                Uni.createFrom().item(new Owner("mailbox:" + grant.mailbox(), String.valueOf(grant.mailbox())));
        };
    }
}
