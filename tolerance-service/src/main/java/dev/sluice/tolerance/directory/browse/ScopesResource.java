package dev.sluice.tolerance.directory.browse;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.http.Replies;
import dev.sluice.kit.request.Fields;
import dev.sluice.kit.request.Page;
import dev.sluice.kit.request.Requests;
import dev.sluice.tolerance.directory.Located;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Response;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.ParameterIn;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** The directory by name and in JSON, for the console and others that know a scope but not its id. */
@Path("/api/v1/directory/scopes/{scope}")
@Tag(name = "Directory")
public class ScopesResource {
    private static final String SCOPE = "domain:example.com";

    private final Access access;

    /** A scope, and what people call it. */
    @RegisterForReflection
    record Owner(String scope, String name) {}

    /**
     * What a scope's name stands for.
     *
     * @param listed false for an address that its domain has no mailbox for
     * @param above its owners within the key's reach, widest first
     */
    @RegisterForReflection
    record ScopeView(String scope, String name, Level level, long id, boolean listed, List<Owner> above) {}

    ScopesResource(Access access) {
        this.access = access;
    }

    @GET
    @Operation(summary = "Show what a scope stands for, with its id and its owners")
    public Uni<Response> show(@Parameter(example = SCOPE) @PathParam("scope") String scope, RoutingContext request) {
        return access.check(request, Role.READ, scope).chain(grant -> {
            List<Scope> chain = grant.place().chain();
            List<Owner> owners = new ArrayList<>();
            return Sql.session(() -> Sql.each(
                            chain.subList(0, chain.indexOf(grant.key().scope()) + 1),
                            each -> named(each, grant).invoke(owner -> owners.add(0, owner))))
                    .map(done -> {
                        Owner own = owners.remove(owners.size() - 1);
                        return Replies.json(
                                        200,
                                        new ScopeView(
                                                own.scope(),
                                                own.name(),
                                                grant.scope().level(),
                                                grant.scope().id(),
                                                !grant.isUnlisted(),
                                                owners))
                                .build();
                    });
        });
    }

    @GET
    @Path("items")
    @Operation(summary = "List what is directly in a scope, or search all below it by part of a name")
    @Parameter(name = "search", in = ParameterIn.QUERY)
    @Parameter(name = "limit", in = ParameterIn.QUERY)
    @Parameter(name = "after", in = ParameterIn.QUERY)
    public Uni<Response> items(@Parameter(example = SCOPE) @PathParam("scope") String scope, RoutingContext request) {
        return access.check(request, Role.READ, scope).chain(grant -> {
            Fields query = Requests.query(request);
            Page page = Page.of(query);
            long offset = query.number("after", 0, Integer.MAX_VALUE).orElse(0L);
            String search = asStored(Typed.line("search", query.filled("search").orElse("")));
            return Sql.session(() -> ScopeContents.of(grant.scope(), search, page.wanted(), offset))
                    .map(items -> Replies.json(
                                    200, page.body("items", items, last -> Long.toString(offset + page.limit())))
                            .build());
        });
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

    private static Uni<Owner> named(Scope scope, Grant grant) {
        return switch (scope.level()) {
            case PROVIDER -> Uni.createFrom().item(new Owner("provider", "All accounts"));
            case ACCOUNT -> Located.account(scope.id()).map(found -> new Owner(scope.toString(), found.row().name));
            case DOMAIN -> Uni.createFrom().item(new Owner("domain:" + grant.domain(), String.valueOf(grant.domain())));
            case GROUP -> Located.group(scope.id()).map(found -> new Owner(scope.toString(), found.row().name));
            case MAILBOX ->
                Uni.createFrom().item(new Owner("mailbox:" + grant.mailbox(), String.valueOf(grant.mailbox())));
        };
    }
}
