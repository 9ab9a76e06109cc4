package dev.sluice.tolerance.mailprotector.rules;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.list.Kind;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.pattern.Dialect;
import dev.sluice.events.pattern.DomainPattern;
import dev.sluice.events.pattern.PatternLimits;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.Limits;
import dev.sluice.kit.Workers;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.answer.LongAnswers;
import dev.sluice.kit.changes.ChangeHeader;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.request.Fields;
import dev.sluice.kit.request.Requests;
import dev.sluice.store.change.Change;
import dev.sluice.store.change.Changes;
import dev.sluice.store.policy.EntryDraft;
import dev.sluice.store.policy.EntryTable;
import dev.sluice.store.policy.ListEditor;
import dev.sluice.tolerance.mailprotector.rails.RailsArray;
import dev.sluice.tolerance.mailprotector.rails.RailsXml;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Mailprotector's three calls on the allow and block rules of one entity. A rule is a list entry. */
@Singleton
class RuleCalls {
    private final Access access;
    private final Requests requests;
    private final Changes changes;
    private final ListEditor lists;
    private final Limits limits;
    private final LongAnswers answers;
    private final Database database;
    private final EntryTable entryTable;

    RuleCalls(
            Access access,
            Requests requests,
            Changes changes,
            ListEditor lists,
            Limits limits,
            LongAnswers answers,
            Database database,
            EntryTable entryTable) {
        this.answers = answers;
        this.access = access;
        this.requests = requests;
        this.changes = changes;
        this.lists = lists;
        this.limits = limits;
        this.database = database;
        this.entryTable = entryTable;
    }

    Uni<Response> list(RoutingContext request, Supplier<Scope> scope) {
        return access.check(() -> Permission.on(Role.READ, scope.get())).chain(grant -> {
            Optional<Kind> only = Requests.query(request).choice("rule_type", Kind.values());
            return RailsArray.reply(
                    database,
                    answers,
                    grant.key().tenant(),
                    "rules",
                    (tx, array) -> entryTable.eachPage(
                            tx,
                            grant.scope(),
                            page -> array.add(page.stream()
                                    .filter(entry -> only.orElse(entry.kind()) == entry.kind())
                                    .map(RuleCalls::xml)
                                    .toList())));
        });
    }

    Uni<Response> add(RoutingContext request, Supplier<Scope> scope) {
        return write(request, scope, limits.patterns(), lists::add);
    }

    /** What was stored under higher limits can still be removed. */
    Uni<Response> remove(RoutingContext request, Supplier<Scope> scope) {
        return write(request, scope, PatternLimits.NONE, lists::remove);
    }

    private Uni<Response> write(
            RoutingContext request,
            Supplier<Scope> scope,
            PatternLimits patterns,
            BiFunction<Change, List<EntryDraft>, Uni<ListEditor.Result>> edit) {
        Requests.refuseCrossSite(request);
        return access.check(() -> Permission.on(Role.WRITE, scope.get()))
                .chain(grant -> Workers.run(() -> rules(requests.fields(request, List.of("address", "type")), patterns))
                        .chain(rules -> changes.inLane(grant, change -> edit.apply(change, rules))))
                .map(ChangeHeader::onEmptyReply);
    }

    private static List<EntryDraft> rules(Fields body, PatternLimits patterns) {
        Fields fields = body.unwrap("rules").unwrap("rule");
        fields.refuseOthers(List.of("address", "type"));
        List<String> addresses = fields.all("address");
        List<String> types = fields.all("type");
        if (addresses.size() != types.size()) {
            throw new InvalidValue("Each rule needs one address and one type, but there are %d and %d."
                    .formatted(addresses.size(), types.size()));
        }
        return IntStream.range(0, addresses.size())
                .mapToObj(index -> EntryDraft.plain(
                        Typed.choice("type", Kind.values(), types.get(index)),
                        Fields.parse("address", addresses.get(index), typed -> Dialect.SLUICE.parse(typed, patterns))))
                .toList();
    }

    private static RailsXml xml(ListEntry entry) {
        String spelling = entry.spelling();
        return new RailsXml("rule")
                .text(
                        "address",
                        entry.pattern() instanceof DomainPattern
                                ? spelling.substring(spelling.indexOf('@') + 1)
                                : spelling)
                .text("type", entry.kind().spelling());
    }
}
