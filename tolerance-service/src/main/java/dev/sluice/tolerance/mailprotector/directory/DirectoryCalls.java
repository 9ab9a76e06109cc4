package dev.sluice.tolerance.mailprotector.directory;

import dev.sluice.events.Typed;
import dev.sluice.kit.Limits;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.answer.LongAnswers;
import dev.sluice.kit.changes.ChangeHeader;
import dev.sluice.kit.changes.WriteResult;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.request.Fields;
import dev.sluice.kit.request.Requests;
import dev.sluice.store.change.Change;
import dev.sluice.tolerance.directory.Accounts;
import dev.sluice.tolerance.directory.DirectoryChanges;
import dev.sluice.tolerance.directory.Located;
import dev.sluice.tolerance.mailprotector.rails.RailsCollection;
import dev.sluice.tolerance.mailprotector.rails.RailsXml;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;

/** The steps that every call on the directory shares: the key, the transaction, the lock and the reply. */
@Singleton
class DirectoryCalls {
    private static final List<String> FIELDS = List.of(
            "id",
            "name",
            "account_id",
            "account_status",
            "parent_id",
            "user_group_id",
            "user_type",
            "mailbox_type",
            "first_name",
            "last_name",
            "password");

    private final Access access;
    private final Requests requests;
    private final DirectoryChanges changes;
    private final Limits limits;
    private final LongAnswers answers;
    private final Database database;

    /** A write by an admin key, with the fields of its entity. */
    record Write(Grant.Key key, Fields fields) {}

    DirectoryCalls(
            Access access,
            Requests requests,
            DirectoryChanges changes,
            Limits limits,
            LongAnswers answers,
            Database database) {
        this.answers = answers;
        this.access = access;
        this.requests = requests;
        this.changes = changes;
        this.limits = limits;
        this.database = database;
    }

    Uni<Response> read(BiFunction<Transaction, Grant.Key, Uni<RailsXml>> read) {
        return access.check(Permission.ANY_KEY)
                .chain(grant -> database.read(tx -> read.apply(tx, grant.key())))
                .map(xml -> xml.reply(200).build());
    }

    Uni<Response> list(BiFunction<Transaction, Grant.Key, Uni<RailsCollection<?>>> find) {
        return access.check(Permission.ANY_KEY)
                .chain(grant -> database.read(tx -> find.apply(tx, grant.key()))
                        .chain(collection ->
                                collection.reply(database, answers, grant.key().tenant())));
    }

    Uni<Write> begin(RoutingContext request, String element) {
        Requests.refuseCrossSite(request);
        return access.check(Permission.onOwnScope(Role.ADMIN))
                .map(grant ->
                        new Write(grant.key(), requests.fields(request, FIELDS).unwrap(element)));
    }

    /** Changes something at or below a row that the key must reach. */
    <P, T> Uni<WriteResult<T>> change(
            Write write, Function<Transaction, Uni<Located<P>>> subject, BiFunction<Change, P, Uni<T>> work) {
        return change(write, subject, Optional::empty, work);
    }

    /** The same, for a change that also touches the account which {@code other} names. Only a provider key can make one. */
    <P, T> Uni<WriteResult<T>> change(
            Write write,
            Function<Transaction, Uni<Located<P>>> subject,
            Supplier<Optional<Long>> other,
            BiFunction<Change, P, Uni<T>> work) {
        return changes.at(write.key(), subject, other, work);
    }

    <P> Uni<Response> delete(
            RoutingContext request,
            Function<Transaction, Uni<Located<P>>> subject,
            BiFunction<Change, P, Uni<Void>> deletion) {
        return begin(request, "")
                .chain(write -> change(write, subject, deletion))
                .map(ChangeHeader::onEmptyReply);
    }

    /** One line of free text. It may be empty, which clears it. */
    Optional<String> text(Fields fields, String name) {
        return fields.get(name).map(value -> Typed.line(name, Typed.strip(value), limits.text()));
    }

    Optional<String> filledText(Fields fields, String name) {
        return text(fields, name).filter(value -> !value.isEmpty());
    }

    static Optional<Long> id(Fields fields, String name) {
        return fields.number(name, 1, Accounts.HIGHEST_ID);
    }

    static Response created(WriteResult<?> changed, String collection, long id, RailsXml entity) {
        // Relative, since the service does not know the gateway's name.
        return ChangeHeader.on(
                entity.reply(201).header("Location", "/%s/%d.xml".formatted(collection, id)), changed.change());
    }

    static Response edited(WriteResult<?> changed, RailsXml entity) {
        return ChangeHeader.on(entity.reply(200), changed.change());
    }
}
