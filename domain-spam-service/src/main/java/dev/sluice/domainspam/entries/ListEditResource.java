package dev.sluice.domainspam.entries;

import dev.sluice.events.input.Fact;
import dev.sluice.events.list.Kind;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.pattern.Spelled;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.Limits;
import dev.sluice.kit.Workers;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Needs;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.changes.ChangeHeader;
import dev.sluice.kit.error.Problem;
import dev.sluice.store.api.OwnEntries;
import dev.sluice.store.api.WriteOptions;
import dev.sluice.store.change.Change;
import dev.sluice.store.change.Edit;
import dev.sluice.store.policy.EntryDraft;
import dev.sluice.store.policy.EntryTable;
import dev.sluice.store.policy.ListEditor;
import dev.sluice.store.policy.PolicyStore;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.validation.Valid;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestResponse;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;
import org.jspecify.annotations.Nullable;

/** Edits a scope's lists in one change, which is made and undone whole. */
@Path("/api/v1/lists/{scope}/edit")
@Tag(name = "Lists")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class ListEditResource {
    private final Access access;
    private final PolicyStore store;
    private final ListEditor lists;
    private final EntryTable table;
    private final Limits limits;

    /** An entry, with its pattern in canonical form. */
    @RegisterForReflection
    @Schema(requiredProperties = {"kind", "pattern", "enforced", "verified"})
    public record EditedEntry(
            Kind kind, String pattern, @Nullable Instant expiresAt, boolean enforced, boolean verified) {
        static List<EditedEntry> of(Stream<Fact> entries) {
            return entries.map(ListEntry.class::cast)
                    .map(entry -> new EditedEntry(
                            entry.kind(),
                            entry.pattern().canonical(),
                            entry.expiresAt(),
                            entry.enforced(),
                            entry.verified()))
                    .toList();
        }
    }

    /** What an edit did, or would do. */
    @RegisterForReflection
    @Schema(requiredProperties = {"scope", "added", "updated", "removed", "problems"})
    public record ListEdited(
            @Schema(description = "The real scope, if an alias was named")
            String scope,

            List<EditedEntry> added,

            @Schema(description = "Entries that were there, with another note, expiry, enforcement or verification")
            List<EditedEntry> updated,

            List<EditedEntry> removed,

            @Schema(description = "Empty, since any problem gives 422")
            List<PasteProblems.Item> problems) {
        static ListEdited of(Grant grant, List<Edit> edits) {
            return new ListEdited(
                    grant.name().toString(),
                    EditedEntry.of(
                            edits.stream().filter(edit -> edit.before() == null).map(Edit::subject)),
                    EditedEntry.of(edits.stream()
                            .filter(edit -> edit.before() != null && edit.after() != null)
                            .map(Edit::subject)),
                    EditedEntry.of(
                            edits.stream().filter(edit -> edit.after() == null).map(Edit::subject)),
                    List.of());
        }
    }

    ListEditResource(Access access, PolicyStore store, ListEditor lists, EntryTable table, Limits limits) {
        this.access = access;
        this.store = store;
        this.lists = lists;
        this.table = table;
        this.limits = limits;
    }

    @POST
    @Needs(Role.WRITE)
    @Consumes(MediaType.APPLICATION_JSON)
    @Operation(operationId = "editLists", summary = "Add pasted senders and remove entries, as one change")
    @APIResponse(
            responseCode = "200",
            description = "What changed",
            content = @Content(schema = @Schema(implementation = ListEdited.class)))
    @APIResponse(
            responseCode = "422",
            description = "Some of the text is no entry, and nothing changed",
            content =
                    @Content(
                            mediaType = Problem.MEDIA_TYPE,
                            schema = @Schema(implementation = PasteProblems.Details.class)))
    public Uni<RestResponse<ListEdited>> edit(
            @PathParam("scope") ScopeName scope, @BeanParam WriteOptions options, @Valid ListEdit edit) {
        Grant grant = options.target(access.granted());
        Set<Long> ids = edit.remove().stream().map(OwnEntries::parseId).collect(Collectors.toSet());
        return Workers.run(() -> edit.additions(limits))
                .chain(additions -> store.write(
                        grant,
                        options.dryRun(),
                        change -> removals(change, ids)
                                .chain(named -> lists.edit(
                                        change,
                                        Stream.concat(named.stream(), edit.opposites(additions).stream())
                                                .toList(),
                                        additions,
                                        edit.overwrite()))))
                .map(done -> ChangeHeader.on(
                        Response.Status.OK, ListEdited.of(grant, done.result().edits()), done.change()));
    }

    @ServerExceptionMapper
    public Response refuse(PasteProblems problems) {
        return problems.reply();
    }

    private Uni<List<EntryDraft>> removals(Change change, Set<Long> ids) {
        return table.byIds(change.tx(), change.place().scope(), ids).map(found -> {
            Set<Long> missing = new TreeSet<>(ids);
            found.forEach(entry -> missing.remove(entry.id()));
            if (!missing.isEmpty()) {
                throw new PasteProblems(missing.stream()
                        .map(id -> new PasteProblems.Item(
                                id.toString(), "This scope has no entry with the id %d.".formatted(id)))
                        .toList());
            }
            return found.stream()
                    .map(entry -> EntryDraft.plain(entry.kind(), new Spelled(entry.pattern(), entry.spelling())))
                    .toList();
        });
    }
}
