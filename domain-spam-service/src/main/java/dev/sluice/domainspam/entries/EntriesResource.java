package dev.sluice.domainspam.entries;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.list.Kind;
import dev.sluice.events.list.ListEntry;
import dev.sluice.kit.Limits;
import dev.sluice.kit.Workers;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Credentials;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.error.Refusal;
import dev.sluice.kit.http.Replies;
import dev.sluice.kit.imports.ImportProblems;
import dev.sluice.kit.request.Fields;
import dev.sluice.kit.request.Page;
import dev.sluice.kit.request.Requests;
import dev.sluice.store.change.Change;
import dev.sluice.store.change.ChangeHeader;
import dev.sluice.store.change.Changes;
import dev.sluice.store.change.Edit;
import dev.sluice.store.policy.EntryDraft;
import dev.sluice.store.policy.EntryTable;
import dev.sluice.store.policy.ListEditor;
import dev.sluice.store.policy.PolicyStore;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Response;
import java.io.ByteArrayOutputStream;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.ParameterIn;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** Sluice's own list API: the entries that Rackspace's routes show, at every scope, with notes, expiry and enforcement. */
@Path("/api/v1/lists/{scope}")
@Tag(name = "Lists")
public class EntriesResource {
    private static final String SCOPE = "domain:example.com";

    private final Access access;
    private final Requests requests;
    private final Changes changes;
    private final PolicyStore store;
    private final ListEditor lists;
    private final Limits limits;

    /** An entry as this API shows it. */
    @RegisterForReflection
    record EntryView(
            String id,
            Kind kind,
            String pattern,
            @Nullable String note,
            @Nullable Instant expiresAt,
            boolean enforced) {
        static EntryView of(ListEntry entry) {
            return new EntryView(
                    Long.toString(entry.id()),
                    entry.kind(),
                    entry.spelling(),
                    entry.note(),
                    entry.expiresAt(),
                    entry.enforced());
        }
    }

    EntriesResource(
            Access access, Requests requests, Changes changes, PolicyStore store, ListEditor lists, Limits limits) {
        this.access = access;
        this.requests = requests;
        this.changes = changes;
        this.store = store;
        this.lists = lists;
        this.limits = limits;
    }

    @GET
    @Path("entries")
    @Operation(summary = "List a scope's entries in the order added, optionally of one kind or with some text")
    @Parameter(name = "limit", in = ParameterIn.QUERY)
    @Parameter(name = "after", in = ParameterIn.QUERY)
    @Parameter(name = "kind", in = ParameterIn.QUERY)
    @Parameter(name = "search", in = ParameterIn.QUERY)
    public Uni<Response> list(@Parameter(example = SCOPE) @PathParam("scope") String scope, RoutingContext request) {
        return access.check(request, Role.READ, scope).chain(grant -> {
            Fields query = Requests.query(request);
            Page page = Page.of(query);
            long after = query.number("after", 0, Long.MAX_VALUE).orElse(0L);
            Kind kind = query.choice("kind", Kind.values()).orElse(null);
            String search = Typed.line("search", query.filled("search").orElse(""));
            return Sql.session(() -> EntryTable.page(grant.scope(), after, page.wanted(), kind, search))
                    .map(entries -> Replies.json(
                                    200,
                                    page.body("entries", entries, EntryView::of, entry -> Long.toString(entry.id())))
                            .build());
        });
    }

    @POST
    @Path("entries")
    @Operation(summary = "Add an entry (201), or replace the note, expiry and enforcement of the same one (200)")
    @RequestBody(
            content =
                    @Content(
                            mediaType = "application/json",
                            example = "{\"kind\":\"block\",\"pattern\":\"@spam.example\",\"note\":\"fake invoices\"}"))
    public Uni<Response> put(@Parameter(example = SCOPE) @PathParam("scope") String scope, RoutingContext request) {
        return access.check(request, Role.WRITE, scope)
                .chain(grant -> requests.fields(request)
                        .map(this::draft)
                        .chain(draft -> store.write(
                                Credentials.bearer(request),
                                grant,
                                change -> lists.edit(change, List.of(), List.of(draft), ListEditor.Overwrite.ALL))))
                .map(done -> ChangeHeader.on(
                        Replies.json(
                                done.result().added() > 0 ? 201 : 200,
                                EntryView.of(done.result().entries().get(0))),
                        done.change()));
    }

    @DELETE
    @Path("entries/{id}")
    @Operation(summary = "Delete an entry")
    public Uni<Response> delete(
            @Parameter(example = SCOPE) @PathParam("scope") String scope,
            @PathParam("id") String id,
            RoutingContext request) {
        return access.check(request, Role.WRITE, scope)
                .chain(grant -> changes.inLane(
                        grant,
                        change -> EntryTable.byId(
                                        grant.scope(), Typed.wholeNumber("an entry's id", id, 0, Long.MAX_VALUE))
                                .map(found -> found.orElseThrow(
                                        () -> Refusal.notFound("This scope has no entry with that id.")))
                                .chain(entry -> store.apply(
                                        change, List.of(new Edit(grant.place().lane(), entry, null))))))
                .map(done -> ChangeHeader.on(Response.noContent(), done.change()));
    }

    @POST
    @Path("import")
    @Operation(
            summary =
                    "Add the entries of a file: CSV, one pattern a line, or SpamAssassin's list lines. Any problem gives 422, and adds nothing.")
    @Parameter(name = "kind", in = ParameterIn.QUERY)
    @Parameter(name = "dryRun", in = ParameterIn.QUERY)
    @RequestBody(
            content =
                    @Content(
                            mediaType = "text/csv",
                            example = "kind,pattern,note\nblock,@spam.example,fake invoices\n"))
    public Uni<Response> load(@Parameter(example = SCOPE) @PathParam("scope") String scope, RoutingContext request) {
        // Checked before the upload, so that only a key can make us hold a file, and after it, since it may be slow.
        return access.check(request, Role.WRITE, scope)
                .chain(() -> {
                    boolean dryRun = Requests.isDryRun(request);
                    Optional<Kind> kind = Requests.query(request).choice("kind", Kind.values());
                    return requests.withFile(
                            request,
                            text -> Workers.run(() -> new ListFile(text, kind, limits))
                                    .chain(file -> access.check(request, Role.WRITE, scope)
                                            .chain(grant -> load(file, grant, dryRun, request))));
                })
                .onFailure(ImportProblems.Found.class)
                .recoverWithItem(ImportProblems.Found::reply);
    }

    @GET
    @Path("export")
    @Operation(summary = "All of a scope's entries, as CSV that imports back to the same")
    public Uni<Response> export(@Parameter(example = SCOPE) @PathParam("scope") String scope, RoutingContext request) {
        ByteArrayOutputStream csv = new ByteArrayOutputStream();
        csv.writeBytes(EntryCsv.header().getBytes(UTF_8));
        return access.check(request, Role.READ, scope)
                .chain(grant -> Sql.transaction(() -> Sql.run("set transaction isolation level repeatable read")
                        .chain(() -> EntryTable.eachPage(grant.scope(), page -> {
                            page.forEach(
                                    entry -> csv.writeBytes(EntryCsv.row(entry).getBytes(UTF_8)));
                            return Uni.createFrom().voidItem();
                        }))))
                .map(done -> Response.ok(csv.toByteArray())
                        .type("text/csv; charset=utf-8")
                        .header("Content-Disposition", "attachment; filename=\"entries.csv\"")
                        .build());
    }

    private Uni<Response> load(ListFile file, Grant grant, boolean dryRun, RoutingContext request) {
        Function<Change, Uni<ListEditor.Outcome>> work =
                change -> lists.edit(change, List.of(), file.drafts, file.overwrite);
        return (dryRun
                        ? changes.dryRun(() -> changes.inLane(grant, work))
                        : store.write(Credentials.bearer(request), grant, work))
                .map(done -> {
                    ListEditor.Outcome outcome = done.result();
                    return ChangeHeader.on(
                            ImportProblems.none(
                                    outcome.added(),
                                    outcome.updated(),
                                    file.drafts.size() - outcome.added() - outcome.updated()),
                            done.change().filter(id -> !dryRun));
                });
    }

    private EntryDraft draft(Fields fields) {
        EntryDraft draft = EntryFields.draft(fields, Optional.empty(), limits);
        if (draft.expiresAt() != null && draft.expiresAt().isBefore(Instant.now())) {
            throw new InvalidValue("expiresAt: %s has already passed".formatted(draft.expiresAt()));
        }
        return draft;
    }
}
