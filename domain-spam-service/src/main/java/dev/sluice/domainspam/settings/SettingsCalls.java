package dev.sluice.domainspam.settings;

import static java.util.Objects.requireNonNull;

import dev.sluice.domainspam.rackspace.Signatures;
import dev.sluice.domainspam.rackspace.Subject;
import dev.sluice.events.address.Address;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Credentials;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.change.Change;
import dev.sluice.kit.change.Edit;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.http.Replies;
import dev.sluice.kit.policy.Blocks;
import dev.sluice.kit.policy.PolicyStore;
import dev.sluice.kit.request.Requests;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Optional;

/** Shows, edits and resets the spam settings of a domain or a mailbox. */
@Singleton
public class SettingsCalls {
    private final Access access;
    private final Requests requests;
    private final PolicyStore store;

    SettingsCalls(Access access, Requests requests, PolicyStore store) {
        this.access = access;
        this.requests = requests;
        this.store = store;
    }

    public Uni<Response> show(Subject subject, RoutingContext request) {
        return subject.check(access, Signatures.of(request), Role.READ)
                .chain(grant -> Sql.session(() -> InForce.at(grant, grant.place())))
                // In a header, since a client refuses unknown keys in the body.
                .map(now -> Response.fromResponse(document(subject, now, request))
                        .header("X-Sluice-From", now.origin())
                        .build());
    }

    public Uni<Response> reset(Subject subject, RoutingContext request) {
        Credentials credentials = Signatures.of(request);
        return subject.check(access, credentials, Role.WRITE)
                .chain(grant -> store.write(
                        credentials,
                        grant,
                        change -> Blocks.at(change.place().scope())
                                .chain(own -> store.replace(change, own.orElse(null), null))))
                .map(Replies::done);
    }

    public Uni<Response> edit(Subject subject, RoutingContext request) {
        Credentials credentials = Signatures.of(request);
        return subject.check(access, credentials, Role.WRITE)
                .chain(grant -> requests.fields(request)
                        .map(SettingsEdit::new)
                        .chain(edit -> store.write(
                                credentials,
                                grant,
                                change -> InForce.at(grant, change.place())
                                        .chain(now -> apply(change, subject, edit, now)))))
                .map(Replies::done);
    }

    private static Response document(Subject subject, InForce now, RoutingContext request) {
        if (subject.mailbox() == null) {
            return SettingsDocuments.ofDomain(now, request);
        }
        return subject.isExchange()
                ? SettingsDocuments.ofExchangeMailbox(now, request)
                : SettingsDocuments.ofStandardMailbox(now, request);
    }

    private Uni<Void> apply(Change change, Subject subject, SettingsEdit edit, InForce now) {
        Scope scope = change.place().scope();
        Optional<Address> named = subject.address();
        if (named.isEmpty()) {
            return store.replace(change, now.own(), edit.ofDomain(now))
                    .chain(() -> edit.overridesMailboxes()
                            ? dropMailboxSettings(change)
                            : Uni.createFrom().voidItem());
        }
        List<Address> ownNames =
                List.of(named.get(), requireNonNull(now.subject().mailbox()));
        return store.replace(
                change,
                now.own(),
                subject.isExchange()
                        ? edit.ofExchangeMailbox(scope, now)
                        : edit.ofStandardMailbox(scope, now, ownNames));
    }

    private Uni<Void> dropMailboxSettings(Change change) {
        Scope domain = change.place().lane();
        return Blocks.inLane(domain)
                .chain(blocks -> store.apply(
                        change,
                        blocks.stream()
                                .filter(block -> !block.scope().equals(domain))
                                .map(block -> new Edit(domain, block, null))
                                .toList()));
    }
}
