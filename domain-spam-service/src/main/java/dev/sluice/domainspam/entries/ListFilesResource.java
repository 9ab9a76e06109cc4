package dev.sluice.domainspam.entries;

import dev.sluice.events.list.Kind;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.Limits;
import dev.sluice.kit.Workers;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Needs;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.answer.LongAnswers;
import dev.sluice.kit.changes.ChangeHeader;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Problem;
import dev.sluice.kit.imports.ImportProblems;
import dev.sluice.kit.imports.ImportResult;
import dev.sluice.kit.request.Upload;
import dev.sluice.store.policy.EntryTable;
import dev.sluice.store.policy.ListEditor;
import dev.sluice.store.policy.PolicyStore;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** A scope's entries as a file, in and out. */
@Path("/api/v1/lists/{scope}")
@Tag(name = "Lists")
@RegisterForReflection
public class ListFilesResource {
    private static final String CSV = "text/csv";
    private static final String ANY_VERIFIED = "select 1 from list_entry where scope = $1 and verified limit 1";

    private final Access access;

    private final PolicyStore store;
    private final ListEditor lists;
    private final Limits limits;
    private final LongAnswers answers;
    private final Database database;
    private final EntryTable entryTable;

    ListFilesResource(
            Access access,
            PolicyStore store,
            ListEditor lists,
            Limits limits,
            LongAnswers answers,
            Database database,
            EntryTable entryTable) {
        this.access = access;

        this.store = store;
        this.lists = lists;
        this.limits = limits;
        this.answers = answers;
        this.database = database;
        this.entryTable = entryTable;
    }

    @POST
    @Path("import")
    @Needs(Role.WRITE)
    @Consumes(CSV)
    @Produces(MediaType.APPLICATION_JSON)
    @Operation(
            operationId = "importEntries",
            summary =
                    "Add the entries of a file: CSV, one pattern a line, a Postfix access map or SpamAssassin's settings. Any problem gives 422, and adds nothing.")
    @RequestBody(
            content =
                    @Content(
                            mediaType = CSV,
                            schema = @Schema(implementation = String.class),
                            example = "kind,pattern,note\nblock,@spam.example,fake invoices\n"))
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
    public Uni<RestResponse<ImportResult>> load(
            @PathParam("scope") ScopeName scope,
            @QueryParam("kind") @Parameter(description = "For the rows that name none") @Nullable Kind kind,
            @QueryParam("dryRun") @DefaultValue("false") boolean dryRun,
            @QueryParam("skipProblems")
                    @Parameter(description = "Load the good lines although others are wrong")
                    @DefaultValue("false")
                    boolean skipProblems,
            Upload upload) {
        ImportProblems problems = new ImportProblems(skipProblems);
        Uni<Grant> stillAllowed = access.check(Permission.on(Role.WRITE, scope));
        return upload.read(
                access.granted().key().tenant(),
                List.of("kind", "dryRun", "skipProblems"),
                text -> Workers.run(() -> ListFile.read(text, Optional.ofNullable(kind), limits, problems))
                        .chain(file -> stillAllowed.chain(grant -> write(file, problems, grant, dryRun))));
    }

    @GET
    @Path("export")
    @Needs(Role.READ)
    @Produces(CSV)
    @Operation(
            operationId = "exportEntries",
            summary = "All of a scope's entries, as CSV that imports back to the same")
    @APIResponse(
            responseCode = "200",
            description = "The file",
            content = @Content(mediaType = CSV, schema = @Schema(implementation = String.class)))
    public Uni<Response> export(@PathParam("scope") ScopeName scope) {
        Grant grant = access.granted();
        return answers.inPieces(
                        grant.key().tenant(), output -> database.snapshot(tx -> writeCsv(tx, grant.scope(), output)))
                .map(body -> Response.ok(body)
                        .type(CSV + "; charset=utf-8")
                        .header("Content-Disposition", "attachment; filename=\"entries.csv\"")
                        .build());
    }

    private Uni<?> writeCsv(Transaction tx, Scope list, LongAnswers.Output output) {
        return tx.first(ANY_VERIFIED, row -> true, list.toString())
                .map(Optional::isPresent)
                .call(verified -> output.add(() -> EntryCsv.header(verified)))
                .chain(verified -> entryTable.eachPage(
                        tx,
                        list,
                        page -> output.add(() -> page.stream()
                                .map(entry -> EntryCsv.row(entry, verified))
                                .collect(Collectors.joining()))));
    }

    private Uni<RestResponse<ImportResult>> write(ListFile file, ImportProblems problems, Grant grant, boolean dryRun) {
        return store.write(
                        grant,
                        dryRun,
                        change -> lists.edit(change, List.of(), file.drafts(), file.overwrite())
                                .call(() -> file.warnOfContradictions(
                                        change.tx(), entryTable, change.place().scope(), problems)))
                .map(done -> {
                    int added = done.result().added();
                    int updated = done.result().updated();
                    return ChangeHeader.on(
                            Response.Status.OK,
                            problems.result(added, updated, file.drafts().size() - added - updated),
                            done.change());
                });
    }
}
