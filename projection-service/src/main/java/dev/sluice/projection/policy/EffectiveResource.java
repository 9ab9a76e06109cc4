package dev.sluice.projection.policy;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.sluice.engine.PolicyReport;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.FairQueue;
import dev.sluice.kit.Limits;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Needs;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import dev.sluice.kit.request.Page;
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
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** What holds for a scope, over all scopes above it and all APIs. */
@Path("/api/v1/effective/{scope}")
@Tag(name = "Policies")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class EffectiveResource {
    private static final int LARGEST_PAGE = 100;
    private static final String LIMIT = "A page holds at most 100";

    private final Access access;
    private final Policies policies;
    private final FairQueue readers;
    private final Database database;
    private final StoredView storedView;

    /** One page of entries. */
    @RegisterForReflection
    @Schema(requiredProperties = {"entries", "next"})
    public record AppliedEntryPage(
            List<AppliedEntry> entries,
            @JsonInclude @Schema(nullable = true) @Nullable String next) {}

    /** One page of the policies of mailboxes that have settings or entries of their own, or of their group's. */
    @RegisterForReflection
    @Schema(requiredProperties = {"mailboxes", "next"})
    public record ExceptionPage(
            List<PolicyReport> mailboxes,
            @JsonInclude @Schema(nullable = true) @Nullable String next) {}

    EffectiveResource(Access access, Policies policies, Limits limits, Database database, StoredView storedView) {
        this.access = access;
        this.policies = policies;
        // A page takes a query for each of its rows.
        this.readers = new FairQueue(
                3,
                1,
                limits.waitTime(),
                () -> new Refusal(
                        Refusal.Reason.TOO_MANY,
                        "The limit is one such list at a time for an account. Try again shortly."));
        this.database = database;
        this.storedView = storedView;
    }

    @GET
    @Path("settings")
    @Needs(Role.READ)
    @Operation(
            operationId = "getEffectiveSettings",
            summary = "Show the settings in force for a scope of any level, and where each comes from")
    public Uni<PolicyReport> settings(@PathParam("scope") ScopeName scope) {
        return policies.report(access.granted().listed());
    }

    @GET
    @Path("entries")
    @Needs(Role.READ)
    @Operation(
            operationId = "listAppliedEntries",
            summary = "List every entry that applies to a scope, narrowest scope first, and say which are overruled")
    public Uni<AppliedEntryPage> entries(
            @PathParam("scope") ScopeName scope,
            @QueryParam("search") @Parameter(description = "Part of a pattern in canonical form") @Nullable
                    String search,
            @QueryParam("limit")
                    @Parameter(description = LIMIT)
                    @DefaultValue(Page.DEFAULT_LIMIT)
                    @Min(1)
                    @Max(Page.HIGHEST_LIMIT)
                    int limit,
            @QueryParam("after") @Parameter(description = Page.AFTER) @Nullable String after) {
        Grant grant = access.granted();
        Page page = new Page(Math.min(limit, LARGEST_PAGE));
        AppliedEntries applied = new AppliedEntries(grant, storedView);
        return read(
                grant,
                tx -> applied.page(tx, text("after", after), text("search", search), page.wanted())
                        .chain(rows -> applied.judged(tx, page.items(rows, row -> row))
                                .map(judged -> new AppliedEntryPage(judged, page.next(rows, EntryRecord::key)))));
    }

    @GET
    @Path("exceptions")
    @Needs(Role.READ)
    @Operation(
            operationId = "listExceptions",
            summary = "List the policies of a domain's mailboxes that differ from the domain's")
    public Uni<ExceptionPage> exceptions(
            @PathParam("scope") ScopeName scope,
            @QueryParam("limit")
                    @Parameter(description = LIMIT)
                    @DefaultValue(Page.DEFAULT_LIMIT)
                    @Min(1)
                    @Max(Page.HIGHEST_LIMIT)
                    int limit,
            @QueryParam("after") @Parameter(description = Page.AFTER) @Nullable String after) {
        Grant grant = access.granted();
        if (grant.scope().level() != Level.DOMAIN) {
            throw new InvalidValue("scope must be a domain, such as domain:example.com");
        }
        Page page = new Page(Math.min(limit, LARGEST_PAGE));
        List<PolicyReport> reports = new ArrayList<>();
        return read(
                grant,
                tx -> storedView
                        .differingMailboxes(
                                tx, grant.scope(), requireNonNull(grant.domain()), text("after", after), page.wanted())
                        .call(names -> Sql.each(
                                page.items(names, name -> name + "@" + grant.domain()),
                                address -> policies.reportWithin(tx, grant, address)
                                        .invoke(report -> report.ifPresent(reports::add))))
                        .map(names -> new ExceptionPage(reports, page.next(names, name -> name))));
    }

    private <T> Uni<T> read(Grant grant, Function<Transaction, Uni<T>> query) {
        return readers.run(
                grant.key().tenant(),
                () -> database.read(tx -> Policies.requireComplete(tx)
                        .chain(() -> query.apply(tx))
                        .call(() -> Policies.requireComplete(tx))));
    }

    private static String text(String name, @Nullable String value) {
        return Typed.line(name, requireNonNullElse(value, ""));
    }
}
