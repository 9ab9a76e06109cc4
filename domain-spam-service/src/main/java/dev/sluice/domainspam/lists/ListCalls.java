package dev.sluice.domainspam.lists;

import dev.sluice.domainspam.rackspace.Signatures;
import dev.sluice.domainspam.rackspace.Subject;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.PastedList;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.DomainPattern;
import dev.sluice.kit.Limits;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Credentials;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.change.Change;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.http.Replies;
import dev.sluice.kit.policy.Draft;
import dev.sluice.kit.policy.Entries;
import dev.sluice.kit.policy.Lists;
import dev.sluice.kit.policy.PolicyStore;
import dev.sluice.kit.request.Fields;
import dev.sluice.kit.request.Requests;
import dev.sluice.kit.request.Workers;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.stream.Stream;

/** Rackspace's four calls on a list. */
@Singleton
public class ListCalls {
    private final Access access;
    private final Requests requests;
    private final PolicyStore store;
    private final Lists lists;
    private final Limits limits;

    private record Bulk(List<Removal> removals, List<Draft> additions) {}

    ListCalls(Access access, Requests requests, PolicyStore store, Lists lists, Limits limits) {
        this.access = access;
        this.requests = requests;
        this.store = store;
        this.lists = lists;
        this.limits = limits;
    }

    public Uni<Response> index(Subject subject, ListName list, RoutingContext request) {
        return subject.check(access, Signatures.of(request), Role.READ)
                .chain(grant -> Sql.session(() -> Entries.spellings(grant.scope(), list.kind, list.ip)))
                .map(spellings -> list.reply(spellings, request));
    }

    public Uni<Response> add(Subject subject, ListName list, String entry, RoutingContext request) {
        Credentials credentials = Signatures.of(request);
        return subject.check(access, credentials, Role.WRITE)
                .chain(grant -> {
                    Draft draft = addition(subject, grant, list, entry);
                    return store.write(credentials, grant, change -> lists.add(change, List.of(draft)));
                })
                .map(Replies::done);
    }

    public Uni<Response> delete(Subject subject, ListName list, String entry, RoutingContext request) {
        Credentials credentials = Signatures.of(request);
        return subject.check(access, credentials, Role.WRITE)
                .chain(grant -> {
                    Removal removal = Removal.parse(list, entry);
                    return store.write(
                            credentials,
                            grant,
                            change -> apply(change, new Bulk(List.of(removal), List.of()))
                                    .invoke(outcome -> {
                                        if (outcome.removed() == 0) {
                                            // Rackspace words this differently for the IP blacklist alone.
                                            boolean ipBlacklist = list.kind == Kind.BLOCK
                                                    && removal.draft()
                                                            .pattern()
                                                            .pattern()
                                                            .isIp();
                                            throw new InvalidValue("%s is not found on the %s"
                                                    .formatted(
                                                            Typed.shortened(entry),
                                                            ipBlacklist ? "blacklist" : "list"));
                                        }
                                    }));
                })
                .map(Replies::done);
    }

    public Uni<Response> edit(Subject subject, ListName list, RoutingContext request) {
        Credentials credentials = Signatures.of(request);
        return subject.check(access, credentials, Role.WRITE)
                .chain(grant -> requests.fields(request)
                        .chain(fields -> Workers.run(() -> bulk(subject, grant, list, fields)))
                        .chain(bulk -> store.write(credentials, grant, change -> apply(change, bulk))))
                .map(Replies::done);
    }

    private Uni<Lists.Outcome> apply(Change change, Bulk bulk) {
        return Removal.checked(change.place().scope(), bulk.removals())
                .chain(removals -> lists.edit(change, removals, bulk.additions(), Lists.Overwrite.NOTHING));
    }

    private Bulk bulk(Subject subject, Grant grant, ListName list, Fields fields) {
        boolean neither =
                fields.all("addList").isEmpty() && fields.all("removeList").isEmpty();
        for (String name : fields.names()) {
            if (!name.equals("addlist")
                    && !name.equals("removelist")
                    && (neither || name.contains("add") || name.contains("remove"))) {
                throw new InvalidValue("The fields of a list's edit are addList and removeList, not %s."
                        .formatted(Typed.shortened(name)));
            }
        }
        return new Bulk(
                pasted(fields, "removeList")
                        .map(typed -> Removal.parse(list, typed))
                        .toList(),
                pasted(fields, "addList")
                        .map(typed -> addition(subject, grant, list, typed))
                        .toList());
    }

    private static Stream<String> pasted(Fields fields, String name) {
        return fields.all(name).stream()
                .flatMap(text -> PastedList.split(text).stream())
                .distinct();
    }

    private Draft addition(Subject subject, Grant grant, ListName list, String typed) {
        Draft draft = list.draft(typed, limits.patterns());
        if (list.kind == Kind.BLOCK
                && draft.pattern().pattern() instanceof DomainPattern blocked
                && (blocked.domain().equals(grant.domain()) || blocked.domain().equals(subject.domainName()))) {
            throw new InvalidValue("Adding %s would blacklist the current domain"
                    .formatted(draft.pattern().spelling()));
        }
        return draft;
    }
}
