package dev.sluice.domainspam.settings;

import dev.sluice.domainspam.rackspace.PathTarget;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.ExchangeMailboxBlock;
import dev.sluice.events.settings.StandardMailboxBlock;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.changes.ChangeHeader;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.request.Requests;
import dev.sluice.store.change.Change;
import dev.sluice.store.change.Edit;
import dev.sluice.store.policy.PolicyStore;
import dev.sluice.store.policy.SettingsTable;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.List;

/** Shows, edits and resets the spam settings of a domain or a mailbox. */
@Singleton
public class SettingsCalls {

    private final Access access;
    private final Requests requests;
    private final PolicyStore store;
    private final SettingsTable settingsTable;
    private final Database database;

    SettingsCalls(Access access, Requests requests, PolicyStore store, SettingsTable settingsTable, Database database) {
        this.access = access;
        this.requests = requests;
        this.store = store;
        this.settingsTable = settingsTable;
        this.database = database;
    }

    public Uni<Response> show(PathTarget target, RoutingContext request) {
        return target.check(access, Role.READ)
                .chain(grant -> database.read(tx -> SettingsInForce.at(tx, settingsTable, grant, grant.place())))
                // In a header, since a client refuses unknown keys in the body.
                .map(now -> Response.fromResponse(document(target, now, request))
                        .header("X-Sluice-From", now.origin())
                        .build());
    }

    public Uni<Response> reset(PathTarget target) {

        return target.check(access, Role.WRITE)
                .chain(grant -> store.write(
                        grant,
                        change -> settingsTable
                                .at(change.tx(), change.place().scope())
                                .chain(own -> store.replace(change, own.orElse(null), null))))
                .map(ChangeHeader::onEmptyReply);
    }

    public Uni<Response> edit(PathTarget target, RoutingContext request) {

        return target.check(access, Role.WRITE)
                .chain(grant -> {
                    SettingsEdit edit = new SettingsEdit(requests.fields(request, List.of("filterLevel")));
                    return OwnAddresses.of(access, grant, edit.forwardingAddress())
                            .chain(ownNames -> store.write(
                                    grant,
                                    change -> SettingsInForce.at(change.tx(), settingsTable, grant, change.place())
                                            .chain(now -> apply(change, target, edit, now, ownNames))));
                })
                .map(ChangeHeader::onEmptyReply);
    }

    private static Response document(PathTarget target, SettingsInForce now, RoutingContext request) {
        if (target.mailbox() == null) {
            return SettingsDocuments.ofDomain(now, request);
        }
        return target.isExchange()
                ? SettingsDocuments.ofExchangeMailbox(now, request)
                : SettingsDocuments.ofStandardMailbox(now, request);
    }

    private Uni<Void> apply(
            Change change, PathTarget target, SettingsEdit edit, SettingsInForce now, OwnAddresses ownNames) {
        Scope scope = change.place().scope();
        if (target.mailbox() == null) {
            return store.replace(change, now.own(), edit.ofDomain(now))
                    .chain(() -> edit.overridesMailboxes()
                            ? dropMailboxSettings(change)
                            : Uni.createFrom().voidItem());
        }

        return store.replace(
                change,
                now.own(),
                target.isExchange()
                        ? edit.ofExchangeMailbox(scope, now)
                        : edit.ofStandardMailbox(scope, now, ownNames));
    }

    private Uni<Void> dropMailboxSettings(Change change) {
        Scope domain = change.place().lane();
        return settingsTable
                .inLane(change.tx(), domain)
                .chain(blocks -> store.apply(
                        change,
                        blocks.stream()
                                .filter(block ->
                                        block instanceof StandardMailboxBlock || block instanceof ExchangeMailboxBlock)
                                .map(block -> new Edit(domain, block, null))
                                .toList()));
    }
}
