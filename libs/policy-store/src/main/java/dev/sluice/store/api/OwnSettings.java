package dev.sluice.store.api;

import dev.sluice.events.scope.Place;
import dev.sluice.events.settings.SettingsBlock;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.changes.ChangeHeader;
import dev.sluice.kit.changes.WriteResult;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Transaction;
import dev.sluice.store.policy.PolicyStore;
import dev.sluice.store.policy.SettingsTable;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.Optional;
import java.util.function.Function;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** Shows, changes and drops one kind of settings document for Sluice's own API, with its ETag. */
@Singleton
public class OwnSettings {
    private final Database database;
    private final PolicyStore store;
    private final SettingsTable table;

    /**
     * One kind of document.
     *
     * @param own finds the one that the scope holds itself
     * @param view what a GET shows
     */
    public record Document<V>(Function<Layers, Optional<? extends SettingsBlock>> own, Function<Layers, V> view) {}

    OwnSettings(Database database, PolicyStore store, SettingsTable table) {
        this.database = database;
        this.store = store;
        this.table = table;
    }

    public <V> Uni<RestResponse<V>> show(Document<V> document, Grant grant) {
        return database.read(tx -> layers(tx, grant, grant.place()))
                .map(document.view())
                .map(view -> EntityTags.reply(view, EntityTags.of(view), Optional.empty()));
    }

    /** {@code edit} gives the scope's new document, or null for none. */
    public <V> Uni<RestResponse<V>> change(
            Document<V> document,
            Grant grant,
            boolean dryRun,
            @Nullable String ifMatch,
            Function<Layers, @Nullable SettingsBlock> edit) {
        return write(document, grant, dryRun, ifMatch, edit)
                .map(done -> EntityTags.reply(done.result(), EntityTags.of(done.result()), done.change()));
    }

    public Uni<RestResponse<Void>> reset(Document<?> document, Grant grant, @Nullable String ifMatch) {
        return write(document, grant, false, ifMatch, layers -> null)
                .map(done -> ChangeHeader.on(Response.Status.NO_CONTENT, null, done.change()));
    }

    private <V> Uni<WriteResult<V>> write(
            Document<V> document,
            Grant grant,
            boolean dryRun,
            @Nullable String ifMatch,
            Function<Layers, @Nullable SettingsBlock> edit) {
        return store.write(
                grant,
                dryRun,
                change -> layers(change.tx(), grant, change.place()).chain(now -> {
                    EntityTags.require(ifMatch, EntityTags.of(document.view().apply(now)));
                    SettingsBlock before = document.own().apply(now).orElse(null);
                    SettingsBlock after = edit.apply(now);
                    return store.replace(change, before, after)
                            .replaceWith(document.view().apply(now.replacing(before, after)));
                }));
    }

    private Uni<Layers> layers(Transaction tx, Grant grant, Place place) {
        return table.allAt(tx, place.chain()).map(blocks -> new Layers(grant, place, blocks));
    }
}
