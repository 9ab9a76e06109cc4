package dev.sluice.tolerance.directory.imports;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.kit.Limits;
import dev.sluice.kit.Workers;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Needs;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.changes.ChangeHeader;
import dev.sluice.kit.changes.WriteResult;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.error.Problem;
import dev.sluice.kit.imports.ImportProblems;
import dev.sluice.kit.imports.ImportResult;
import dev.sluice.kit.request.Upload;
import dev.sluice.store.change.DeletedScopes;
import dev.sluice.tolerance.directory.Accounts;
import dev.sluice.tolerance.directory.CascadingDelete;
import dev.sluice.tolerance.directory.DirectoryChanges;
import dev.sluice.tolerance.directory.DirectoryQuotas;
import dev.sluice.tolerance.directory.DirectoryTables;
import dev.sluice.tolerance.directory.Domains;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** Loads a host's domains, mailboxes and aliases from one file, as one change. */
@Path("/api/v1/directory/import")
@Tag(name = "Directory import")
@RegisterForReflection
public class ImportResource {
    private final Access access;
    private final DirectoryChanges changes;
    private final Domains domains;
    private final Limits limits;
    private final DirectoryQuotas quotas;
    private final CascadingDelete delete;
    private final MeterRegistry registry;
    private final Database database;
    private final DeletedScopes deletedScopes;
    private final DirectoryTables tables;

    private record Request(
            ImportMode mode,
            @Nullable Long account,
            boolean dryRun,
            boolean force,
            boolean skipProblems,
            SkippedDomains skipped) {}

    ImportResource(
            Access access,
            DirectoryChanges changes,
            Domains domains,
            Limits limits,
            DirectoryQuotas quotas,
            CascadingDelete delete,
            MeterRegistry registry,
            Database database,
            DeletedScopes deletedScopes,
            DirectoryTables tables) {
        this.access = access;
        this.changes = changes;
        this.domains = domains;
        this.limits = limits;
        this.quotas = quotas;
        this.delete = delete;
        this.registry = registry;
        this.database = database;
        this.deletedScopes = deletedScopes;
        this.tables = tables;
    }

    @POST
    @Needs(Role.ADMIN)
    @Consumes("text/csv")
    @Produces(MediaType.APPLICATION_JSON)
    @Operation(
            operationId = "importDirectory",
            summary =
                    "Add what a CSV file or a Postfix virtual map has, or with mode=sync make its domains match it. Any problem gives 422, and changes nothing.")
    @RequestBody(
            content =
                    @Content(
                            mediaType = "text/csv",
                            schema = @Schema(implementation = String.class),
                            example =
                                    "account,address,group,aliasOf\n12345678,eve@example.com,Sales,\n12345678,info@example.com,,eve@example.com\n"))
    @APIResponse(
            responseCode = "200",
            description = "What the import did, or would do",
            content = @Content(schema = @Schema(implementation = ImportResult.class)))
    @APIResponse(
            responseCode = "422",
            description = "Some lines are wrong, and nothing was imported",
            content =
                    @Content(
                            mediaType = Problem.MEDIA_TYPE,
                            schema = @Schema(implementation = ImportProblems.ImportRefusal.class)))
    @APIResponse(
            responseCode = "409",
            description = "A sync would remove more than 5 and more than a tenth of the names, and nothing was changed",
            content = @Content(mediaType = Problem.MEDIA_TYPE, schema = @Schema(implementation = Problem.class)))
    public Uni<RestResponse<ImportResult>> load(
            @QueryParam("dryRun") @DefaultValue("false") boolean dryRun,
            @QueryParam("mode")
                    @Parameter(description = "sync also regroups, retargets and removes. add if left out")
                    @Nullable
                    ImportMode mode,
            @QueryParam("force") @Parameter(description = "Let a sync remove any number") @DefaultValue("false")
                    boolean force,
            @QueryParam("skipProblems")
                    @Parameter(
                            description = "Load the good lines although others are wrong. A sync then removes nothing")
                    @DefaultValue("false")
                    boolean skipProblems,
            @QueryParam("skipDomains")
                    @Parameter(
                            description =
                                    "Let a sync leave out a domain that would lose too many names, or turn into an alias or back, and sync the others")
                    @DefaultValue("false")
                    boolean skipDomains,
            @QueryParam("account")
                    @Parameter(description = "The id of the account for new domains that name none")
                    @Nullable
                    String account,
            Upload upload) {
        Uni<Grant> stillAllowed = access.check(Permission.onOwnScope(Role.ADMIN));
        ImportMode how = requireNonNullElse(mode, ImportMode.ADD);
        if (skipDomains && how != ImportMode.SYNC) {
            throw new InvalidValue("skipDomains needs mode=sync");
        }
        Long accountId = account == null ? null : Typed.wholeNumber("account", account, 1, Accounts.HIGHEST_ID);
        Request request = new Request(how, accountId, dryRun, force, skipProblems, new SkippedDomains(skipDomains));
        return upload.read(
                        access.granted().key().tenant(),
                        List.of("dryRun", "mode", "force", "skipProblems", "skipDomains", "account", "kind"),
                        text -> attempt(text, request, stillAllowed))
                .onItemOrFailure()
                .invoke((done, failure) -> {
                    if (how == ImportMode.SYNC && !dryRun) {
                        registry.counter("sluice.directory.syncs", "outcome", outcome(done))
                                .increment();
                    }
                })
                .map(done -> ChangeHeader.on(
                        Response.Status.OK, done.result(), done.change().filter(id -> !dryRun)));
    }

    private static String outcome(@Nullable WriteResult<ImportResult> done) {
        if (done == null) {
            return "refused";
        }
        if (!done.result().skippedDomains().isEmpty()) {
            return "partial";
        }
        return done.change().isPresent() ? "changed" : "unchanged";
    }

    /** Each further attempt skips at least one more domain. */
    private Uni<WriteResult<ImportResult>> attempt(String text, Request request, Uni<Grant> stillAllowed) {
        return Workers.run(() ->
                        new ImportFile(text, request.mode(), limits.text(), new ImportProblems(request.skipProblems())))
                .chain(file -> Workers.run(() -> new DomainImport(
                                file, request.account(), request.skipped(), database, deletedScopes, tables))
                        .chain(firstPass -> stillAllowed.chain(grant -> write(grant, file, firstPass, request))))
                .onFailure(SkippedDomains.StartAgain.class)
                .recoverWithUni(() -> attempt(text, request, stillAllowed));
    }

    private Uni<WriteResult<ImportResult>> write(
            Grant grant, ImportFile file, DomainImport firstPass, Request request) {
        file.problems.throwIfAny();
        Grant.Key key = grant.key();
        return firstPass
                .accounts(key)
                .chain(accounts -> changes.run(accounts, key, grant.place(), request.dryRun(), change -> {
                    ImportCounts counts = new ImportCounts();
                    MailboxImport mailboxes = new MailboxImport(change, key, file, firstPass, delete, counts, tables);
                    return firstPass
                            .apply(change, accounts, key, domains, counts)
                            .chain(() -> mailboxes.apply(request.force()))
                            .chain(() -> quotas.checkMailboxes(change.tx(), mailboxes.grown))
                            .map(done -> file.problems
                                    .result(counts.added, counts.updated, counts.unchanged)
                                    .withSync(
                                            counts.removed,
                                            counts.removedNames,
                                            request.skipped().all()));
                }));
    }
}
