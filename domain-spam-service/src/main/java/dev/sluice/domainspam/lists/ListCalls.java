package dev.sluice.domainspam.lists;

import dev.sluice.domainspam.rackspace.PathTarget;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.PastedList;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.DomainPattern;
import dev.sluice.kit.Limits;
import dev.sluice.kit.Workers;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.answer.LongAnswers;
import dev.sluice.kit.changes.ChangeHeader;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.request.Fields;
import dev.sluice.kit.request.Requests;
import dev.sluice.store.change.Change;
import dev.sluice.store.policy.EntryDraft;
import dev.sluice.store.policy.EntryTable;
import dev.sluice.store.policy.ListEditor;
import dev.sluice.store.policy.PolicyStore;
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
    private final ListEditor lists;
    private final Limits limits;
    private final LongAnswers answers;
    private final Database database;
    private final EntryTable entryTable;

    private record Bulk(List<EntryRemoval> removals, List<EntryDraft> additions) {}

    ListCalls(
            Access access,
            Requests requests,
            PolicyStore store,
            ListEditor lists,
            Limits limits,
            LongAnswers answers,
            Database database,
            EntryTable entryTable) {
        this.answers = answers;
        this.access = access;
        this.requests = requests;
        this.store = store;
        this.lists = lists;
        this.limits = limits;
        this.database = database;
        this.entryTable = entryTable;
    }

    public Uni<Response> index(PathTarget target, ListName list, RoutingContext request) {
        return target.check(access, Role.READ)
                .chain(grant -> answers.ofList(
                        grant.key().tenant(),
                        most -> database.read(tx -> entryTable.spellings(tx, grant.scope(), list.kind, list.ip, most)),
                        spellings -> list.reply(spellings, request)));
    }

    public Uni<Response> add(PathTarget target, ListName list, String entry) {

        return target.check(access, Role.WRITE)
                .chain(grant -> {
                    EntryDraft draft = addition(target, grant, list, entry);
                    return store.write(grant, change -> lists.add(change, List.of(draft)));
                })
                .map(ChangeHeader::onEmptyReply);
    }

    public Uni<Response> delete(PathTarget target, ListName list, String entry) {

        return target.check(access, Role.WRITE)
                .chain(grant -> {
                    EntryRemoval removal = EntryRemoval.parse(list, entry);
                    return store.write(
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
                .map(ChangeHeader::onEmptyReply);
    }

    public Uni<Response> edit(PathTarget target, ListName list, RoutingContext request) {

        return target.check(access, Role.WRITE)
                .chain(grant -> Workers.run(() ->
                                bulk(target, grant, list, requests.fields(request, List.of("addList", "removeList"))))
                        .chain(bulk -> store.write(grant, change -> apply(change, bulk))))
                .map(ChangeHeader::onEmptyReply);
    }

    private Uni<ListEditor.Result> apply(Change change, Bulk bulk) {
        return EntryRemoval.checked(change.tx(), entryTable, change.place().scope(), bulk.removals())
                .chain(removals -> lists.edit(change, removals, bulk.additions(), ListEditor.Overwrite.NOTHING));
    }

    private Bulk bulk(PathTarget target, Grant grant, ListName list, Fields fields) {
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
                        .map(typed -> EntryRemoval.parse(list, typed))
                        .toList(),
                pasted(fields, "addList")
                        .map(typed -> addition(target, grant, list, typed))
                        .toList());
    }

    private static Stream<String> pasted(Fields fields, String name) {
        return fields.all(name).stream()
                .flatMap(text -> PastedList.split(text).stream())
                .distinct();
    }

    private EntryDraft addition(PathTarget target, Grant grant, ListName list, String typed) {
        EntryDraft draft = list.draft(typed, limits.patterns());
        if (list.kind == Kind.BLOCK
                && draft.pattern().pattern() instanceof DomainPattern blocked
                && (blocked.domain().equals(grant.domain()) || blocked.domain().equals(target.domainName()))) {
            throw new InvalidValue("Adding %s would blacklist the current domain"
                    .formatted(draft.pattern().spelling()));
        }
        return draft;
    }
}
