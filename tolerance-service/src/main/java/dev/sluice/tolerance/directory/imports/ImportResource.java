package dev.sluice.tolerance.directory.imports;

import dev.sluice.kit.Limits;
import dev.sluice.kit.Workers;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.AccessRequest;
import dev.sluice.kit.access.Credentials;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.imports.ImportProblems;
import dev.sluice.kit.request.Requests;
import dev.sluice.store.change.Change;
import dev.sluice.store.change.ChangeHeader;
import dev.sluice.store.change.Changes;
import dev.sluice.store.change.WriteResult;
import dev.sluice.tolerance.directory.Domains;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.function.Supplier;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.ParameterIn;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** Loads a host's domains, mailboxes and aliases from one CSV file, as one change. */
@Path("/api/v1/directory/import")
@Tag(name = "Directory import")
public class ImportResource {
    private final Access access;
    private final Requests requests;
    private final Changes changes;
    private final Domains domains;
    private final Limits limits;

    ImportResource(Access access, Requests requests, Changes changes, Domains domains, Limits limits) {
        this.access = access;
        this.requests = requests;
        this.changes = changes;
        this.domains = domains;
        this.limits = limits;
    }

    @POST
    @Operation(summary = "Add what a CSV file has and the directory lacks. Any problem gives 422, and adds nothing.")
    @Parameter(name = "dryRun", in = ParameterIn.QUERY)
    @RequestBody(
            content =
                    @Content(
                            mediaType = "text/csv",
                            example =
                                    "account,address,group,aliasOf\n12345678,eve@example.com,Sales,\n12345678,info@example.com,,eve@example.com\n"))
    public Uni<Response> load(RoutingContext request) {
        AccessRequest admin = AccessRequest.anyKey(Credentials.bearer(request)).needing(Role.ADMIN);
        // Checked before the upload, so that only a key can make us hold a file, and after it, since it may be slow.
        return access.check(admin)
                .chain(grant -> {
                    boolean dryRun = Requests.isDryRun(request);
                    return requests.withFile(request, text -> {
                                ImportFile file = new ImportFile(text, limits.text());
                                return Workers.run(() -> new DomainImport(file))
                                        .call(() -> access.check(admin))
                                        .chain(firstPass -> {
                                            file.problems.throwIfAny();
                                            Supplier<Uni<WriteResult<ImportCounts>>> write = () -> changes.acrossLanes(
                                                    grant.key().id(),
                                                    grant.place(),
                                                    change -> apply(change, grant.key(), file, firstPass));
                                            return dryRun ? changes.dryRun(write) : write.get();
                                        });
                            })
                            .map(done -> ChangeHeader.on(
                                    ImportProblems.none(
                                            done.result().added, done.result().updated, done.result().unchanged),
                                    done.change().filter(id -> !dryRun)));
                })
                .onFailure(ImportProblems.Found.class)
                .recoverWithItem(ImportProblems.Found::reply);
    }

    private Uni<ImportCounts> apply(Change change, Grant.Key key, ImportFile file, DomainImport firstPass) {
        ImportCounts counts = new ImportCounts();
        MailboxImport mailboxes = new MailboxImport(change, key, firstPass, file.problems, counts);
        return firstPass
                .apply(change, key, domains, counts)
                .chain(() -> file.inChunks(row -> row.isMailbox() && !row.isAlias(), mailboxes::apply))
                .chain(() -> file.inChunks(row -> row.isMailbox() && row.isAlias(), mailboxes::apply))
                .invoke(file.problems::throwIfAny)
                .replaceWith(counts);
    }
}
