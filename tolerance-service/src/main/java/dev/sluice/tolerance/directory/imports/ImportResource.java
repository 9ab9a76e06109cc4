package dev.sluice.tolerance.directory.imports;

import dev.sluice.kit.Limits;
import dev.sluice.kit.Workers;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Needs;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.error.Problem;
import dev.sluice.kit.imports.ImportProblems;
import dev.sluice.kit.imports.ImportResult;
import dev.sluice.kit.request.Upload;
import dev.sluice.store.change.Change;
import dev.sluice.store.change.ChangeHeader;
import dev.sluice.store.change.WriteResult;
import dev.sluice.tolerance.directory.DirectoryChanges;
import dev.sluice.tolerance.directory.DirectoryQuotas;
import dev.sluice.tolerance.directory.Domains;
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
import java.util.Set;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.headers.Header;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestResponse;

/** Loads a host's domains, mailboxes and aliases from one CSV file, as one change. */
@Path("/api/v1/directory/import")
@Tag(name = "Directory import")
@RegisterForReflection
public class ImportResource {
    private final Access access;

    private final DirectoryChanges changes;
    private final Domains domains;
    private final Limits limits;
    private final DirectoryQuotas quotas;

    ImportResource(Access access, DirectoryChanges changes, Domains domains, Limits limits, DirectoryQuotas quotas) {
        this.quotas = quotas;
        this.access = access;

        this.changes = changes;
        this.domains = domains;
        this.limits = limits;
    }

    @POST
    @Needs(Role.ADMIN)
    @Consumes("text/csv")
    @Produces(MediaType.APPLICATION_JSON)
    @Operation(
            operationId = "importDirectory",
            summary = "Add what a CSV file has and the directory lacks. Any problem gives 422, and adds nothing.")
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
            headers =
                    @Header(
                            name = ChangeHeader.NAME,
                            description = ChangeHeader.DESCRIPTION,
                            schema = @Schema(implementation = String.class)),
            content = @Content(schema = @Schema(implementation = ImportResult.class)))
    @APIResponse(
            responseCode = "422",
            description = "Some lines are wrong, and nothing was imported",
            content =
                    @Content(
                            mediaType = Problem.MEDIA_TYPE,
                            schema = @Schema(implementation = ImportProblems.ImportRefusal.class)))
    public Uni<RestResponse<ImportResult>> load(
            @QueryParam("dryRun") @DefaultValue("false") boolean dryRun, Upload upload) {
        Uni<Grant> stillAllowed = access.check(Permission.onOwnScope(Role.ADMIN));
        return upload.read(access.granted().key().tenant(), text -> {
                    ImportFile file = new ImportFile(text, limits.text());
                    return Workers.run(() -> new DomainImport(file))
                            .chain(firstPass -> stillAllowed.chain(grant -> write(grant, file, firstPass, dryRun)));
                })
                .map(done -> ChangeHeader.on(
                        Response.Status.OK,
                        new ImportResult(done.result().added, done.result().updated, done.result().unchanged),
                        done.change().filter(id -> !dryRun)));
    }

    private Uni<WriteResult<ImportCounts>> write(Grant grant, ImportFile file, DomainImport firstPass, boolean dryRun) {
        file.problems.throwIfAny();
        return firstPass
                .accounts(grant.key())
                .chain(accounts -> changes.run(
                        accounts,
                        grant.key(),
                        grant.place(),
                        dryRun,
                        change -> apply(change, accounts, grant.key(), file, firstPass)));
    }

    private Uni<ImportCounts> apply(
            Change change, Set<Long> locked, Grant.Key key, ImportFile file, DomainImport firstPass) {
        ImportCounts counts = new ImportCounts();
        MailboxImport mailboxes = new MailboxImport(change, key, firstPass, file.problems, counts);
        return firstPass
                .apply(change, locked, key, domains, counts)
                .chain(() -> file.inChunks(row -> row.isMailbox() && !row.isAlias(), mailboxes::apply))
                .chain(() -> file.inChunks(row -> row.isMailbox() && row.isAlias(), mailboxes::apply))
                .invoke(file.problems::throwIfAny)
                .chain(() -> quotas.checkMailboxes(mailboxes.grown))
                .replaceWith(counts);
    }
}
