package dev.sluice.store.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.sluice.events.Typed;
import dev.sluice.events.input.ChangeId;
import dev.sluice.events.list.Kind;
import dev.sluice.events.list.ListEntry;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.changes.ChangeHeader;
import dev.sluice.kit.changes.WriteResult;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import dev.sluice.kit.request.Page;
import dev.sluice.store.change.Changes;
import dev.sluice.store.change.Edit;
import dev.sluice.store.policy.EntryTable;
import dev.sluice.store.policy.PolicyStore;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** This service's list entries, as Sluice's own API pages through them and reaches one by its id. */
@Singleton
public class OwnEntries {
    private static final String SEARCH = EntryTable.SELECT + """
     where scope = $1 and id > $2 and ($4::text is null or kind = $4)
       and (strpos(spelling, lower($5)) > 0 or strpos(pattern, lower($5)) > 0)
     order by id limit $3
     """;

    private final Database database;
    private final Changes changes;
    private final PolicyStore store;
    private final EntryTable table;

    /** One page of entries. */
    @RegisterForReflection
    @Schema(requiredProperties = {"entries", "next"})
    public record EntryPage(
            List<EntryView> entries,
            @JsonInclude @Schema(nullable = true) @Nullable String next) {
        public static EntryPage of(Page page, List<ListEntry> rows) {
            return new EntryPage(page.items(rows, EntryView::of), page.next(rows, row -> Long.toString(row.id())));
        }

        public static long afterId(@Nullable String after) {
            return after == null ? 0 : Typed.wholeNumber("after", after, 0, Long.MAX_VALUE);
        }
    }

    OwnEntries(Database database, Changes changes, PolicyStore store, EntryTable table) {
        this.database = database;
        this.changes = changes;
        this.store = store;
        this.table = table;
    }

    public static long parseId(String id) {
        return Typed.wholeNumber("an entry's id", id, 0, Long.MAX_VALUE);
    }

    /** In the order added. */
    public Uni<EntryPage> page(
            Grant grant, Page page, @Nullable String after, @Nullable Kind kind, @Nullable String search) {
        long afterId = EntryPage.afterId(after);
        return database.read(tx -> tx.query(
                        SEARCH,
                        EntryTable::read,
                        grant.scope().toString(),
                        afterId,
                        (long) page.wanted(),
                        kind == null ? null : kind.spelling(),
                        search == null ? "" : search))
                .map(rows -> EntryPage.of(page, rows));
    }

    public Uni<RestResponse<EntryView>> show(Grant grant, String id) {
        return database.read(tx -> find(tx, grant, parseId(id))).map(entry -> reply(entry, Optional.empty()));
    }

    public Uni<RestResponse<EntryView>> edit(
            Grant grant, String id, @Nullable String ifMatch, UnaryOperator<ListEntry> edit) {
        return replace(grant, id, ifMatch, edit)
                .map(done -> reply((ListEntry) done.result().subject(), done.change()));
    }

    public Uni<RestResponse<Void>> delete(Grant grant, String id, @Nullable String ifMatch) {
        return replace(grant, id, ifMatch, entry -> null)
                .map(done -> ChangeHeader.on(Response.Status.NO_CONTENT, null, done.change()));
    }

    private Uni<WriteResult<Edit>> replace(
            Grant grant, String id, @Nullable String ifMatch, Function<ListEntry, @Nullable ListEntry> replacement) {
        long number = parseId(id);
        return changes.inLane(
                grant,
                change -> find(change.tx(), grant, number)
                        .invoke(entry -> EntityTags.require(ifMatch, EntityTags.of(entry)))
                        .map(entry -> new Edit(grant.place().lane(), entry, replacement.apply(entry)))
                        .call(edit -> store.apply(change, List.of(edit))));
    }

    private Uni<ListEntry> find(Transaction tx, Grant grant, long id) {
        return table.byId(tx, grant.scope(), id)
                .map(found -> found.orElseThrow(() -> Refusal.notFound("This scope has no entry with that id.")));
    }

    private static RestResponse<EntryView> reply(ListEntry entry, Optional<ChangeId> change) {
        return EntityTags.reply(EntryView.of(entry), EntityTags.of(entry), change);
    }
}
