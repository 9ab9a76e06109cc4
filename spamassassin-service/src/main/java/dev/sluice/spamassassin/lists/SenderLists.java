package dev.sluice.spamassassin.lists;

import dev.sluice.events.address.DomainName;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Dialect;
import dev.sluice.events.pattern.PatternLimits;
import dev.sluice.events.pattern.Spelled;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.Limits;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.answer.LongAnswers;
import dev.sluice.kit.changes.WriteResult;
import dev.sluice.kit.db.Database;
import dev.sluice.spamassassin.torne.TorneCall;
import dev.sluice.store.policy.EntryDraft;
import dev.sluice.store.policy.EntryTable;
import dev.sluice.store.policy.ListEditor;
import dev.sluice.store.policy.PolicyStore;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** A mailbox's whitelist, and the global lists, which are the provider's. An edit is true when it changed something. */
@Singleton
public class SenderLists {
    private static final Comparator<String> BY_CHARACTER_CODE = (one, other) ->
            Arrays.compare(one.codePoints().toArray(), other.codePoints().toArray());

    private final Access access;
    private final PolicyStore store;
    private final ListEditor lists;
    private final Limits limits;
    private final LongAnswers answers;
    private final Database database;
    private final EntryTable entryTable;

    /** What an edit does. */
    public enum Step {
        ADD,
        REMOVE
    }

    SenderLists(
            Access access,
            PolicyStore store,
            ListEditor lists,
            Limits limits,
            LongAnswers answers,
            Database database,
            EntryTable entryTable) {
        this.answers = answers;
        this.access = access;
        this.store = store;
        this.lists = lists;
        this.limits = limits;
        this.database = database;
        this.entryTable = entryTable;
    }

    public Uni<Response> ofMailbox(TorneCall call, Function<List<String>, Response> reply) {
        return call.onMailbox(access, Role.READ, "email")
                .chain(grant -> sorted(grant.key(), grant.scope(), Kind.ALLOW, reply));
    }

    public Uni<Response> global(Kind kind, Function<List<String>, Response> reply) {
        return access.check(Permission.ANY_KEY).chain(grant -> sorted(grant.key(), Scope.PROVIDER, kind, reply));
    }

    public Uni<WriteResult<Boolean>> editMailbox(TorneCall call, Step step) {
        return call.onMailbox(access, Role.WRITE, "email")
                .chain(grant ->
                        edit(grant, step, List.of(EntryDraft.plain(Kind.ALLOW, mask(call, "emailmask", step)))));
    }

    public Uni<WriteResult<Boolean>> editGlobalBlacklist(TorneCall call, Step step) {
        return provider()
                .chain(grant ->
                        edit(grant, step, List.of(EntryDraft.plain(Kind.BLOCK, mask(call, "emailmask", step)))));
    }

    /** A host is a pair of entries, since {@code *@*.host} does not match the host itself. */
    public Uni<WriteResult<Boolean>> editGlobalHost(TorneCall call, Step step) {
        return provider().chain(grant -> {
            // Either entry of a pair, as the list shows it, names the host too.
            String host = call.parameters().required("host").replaceFirst("^(\\*?@)?(\\*?\\.)?", "");
            DomainName.parse(host);
            return edit(
                    grant,
                    step,
                    Stream.of("*@", "*@*.")
                            .map(start -> EntryDraft.plain(Kind.ALLOW, parse(start + host, step)))
                            .toList());
        });
    }

    private Uni<Grant> provider() {
        return access.check(Permission.on(Role.WRITE, Scope.PROVIDER));
    }

    private Uni<WriteResult<Boolean>> edit(Grant grant, Step step, List<EntryDraft> drafts) {
        return store.write(
                grant,
                change -> (step == Step.ADD ? lists.add(change, drafts) : lists.remove(change, drafts))
                        .map(outcome -> outcome.added() + outcome.removed() > 0));
    }

    private Spelled mask(TorneCall call, String parameter, Step step) {
        return call.parameters().required(parameter, typed -> parse(typed, step));
    }

    /** What was added under a higher limit can still be removed. */
    private Spelled parse(String mask, Step step) {
        return Dialect.SPAMASSASSIN.parse(mask, step == Step.ADD ? limits.patterns() : PatternLimits.NONE);
    }

    private Uni<Response> sorted(Grant.Key key, Scope scope, Kind kind, Function<List<String>, Response> reply) {
        return answers.ofList(
                key.tenant(),
                most -> database.read(tx -> entryTable.spellings(tx, scope, kind, false, most)),
                spellings ->
                        reply.apply(spellings.stream().sorted(BY_CHARACTER_CODE).toList()));
    }
}
