package dev.sluice.store.undo;

import dev.sluice.events.directory.DirectoryItem;
import dev.sluice.events.input.ChangeId;
import dev.sluice.events.input.Fact;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.scope.Place;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.changes.ChangeHeader;
import dev.sluice.kit.changes.Undone;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.error.Refusal;
import dev.sluice.store.change.Change;
import dev.sluice.store.change.ChangeLog;
import dev.sluice.store.change.Changes;
import dev.sluice.store.change.DeletedScopes;
import dev.sluice.store.change.Edit;
import dev.sluice.store.policy.PolicyStore;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestResponse;

/** Puts back what a change replaced. The projection calls it with the credentials of whoever asked. */
@Path("/internal/changes/{id}/undo")
@RegisterForReflection
public class UndoResource {
    private final Access access;

    private final Changes changes;
    private final PolicyStore store;
    private final ChangeLog changeLog;
    private final Database database;
    private final DeletedScopes deletedScopes;

    UndoResource(
            Access access,
            Changes changes,
            PolicyStore store,
            ChangeLog changeLog,
            Database database,
            DeletedScopes deletedScopes) {
        this.access = access;

        this.changes = changes;
        this.store = store;
        this.changeLog = changeLog;
        this.database = database;
        this.deletedScopes = deletedScopes;
    }

    @POST
    @Operation(hidden = true)
    @Produces(MediaType.APPLICATION_JSON)
    public Uni<RestResponse<Undone>> undo(@PathParam("id") ChangeId id) {
        return access.key()
                .chain(key -> place(id).invoke(place -> key.require(Role.WRITE, place)))
                .chain(place -> access.check(Permission.on(Role.WRITE, place.scope())))
                .chain(grant -> changes.inLane(
                        grant, change -> changeLog.eachPart(change.tx(), id, edits -> reverse(change, edits))))
                .map(done -> ChangeHeader.on(
                        Response.Status.OK, new Undone(done.change().orElseThrow(), id), done.change()));
    }

    private Uni<Place> place(ChangeId id) {
        return database.read(tx -> changeLog.place(tx, id))
                .map(place -> place.orElseThrow(
                        () -> Refusal.notFound("There is no change %s, or it is too old to be undone.".formatted(id))));
    }

    private Uni<Void> reverse(Change change, List<Edit> edits) {
        if (edits.stream().anyMatch(edit -> edit.subject() instanceof DirectoryItem)) {
            throw conflict("This change was to the directory. Only changes to settings and lists can be undone.");
        }
        List<Fact> subjects = edits.stream().map(Edit::subject).toList();
        return deletedScopes
                .among(
                        change.tx(),
                        subjects.stream().map(Fact::scope).distinct().toList())
                .chain(deleted -> store.current(change.tx(), subjects).invoke(current -> {
                    for (Edit edit : edits) {
                        if (deleted.contains(edit.subject().scope())
                                || !Objects.equals(current.get(edit.subject().key()), edit.after())) {
                            throw conflict(
                                    "%s has changed again since. Undo the later change first, or edit it directly."
                                            .formatted(
                                                    edit.subject() instanceof ListEntry entry
                                                            ? "The entry " + entry.spelling()
                                                            : "A setting"));
                        }
                    }
                }))
                .chain(() ->
                        store.apply(change, edits.stream().map(Edit::reversed).toList()));
    }

    private static Refusal conflict(String message) {
        return new Refusal(Refusal.Reason.CONFLICT, message);
    }
}
