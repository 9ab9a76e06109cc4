package dev.sluice.tolerance.keys;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.scope.Scope;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.access.Authority;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Question;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.change.Changed;
import dev.sluice.kit.change.Changes;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.http.Refusal;
import dev.sluice.tolerance.directory.Mailboxes;
import dev.sluice.tolerance.directory.Target;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;

/** Answers every access check in Sluice, from the database as it is at that moment. */
@Singleton
class LocalAuthority implements Authority {
    private final Keys keys;
    private final Changes changes;

    LocalAuthority(Keys keys, Changes changes) {
        this.keys = keys;
        this.changes = changes;
    }

    @Override
    public Uni<Grant> answer(Question question) {
        return Sql.session(() -> look(question))
                .chain(grant -> grant.isUnlisted() && question.absent() == Question.Absent.ADD
                        ? add(question, grant)
                        : Uni.createFrom().item(grant));
    }

    private Uni<Grant> look(Question question) {
        return keys.recognise(question.credentials())
                .chain(key -> target(question, key).map(target -> {
                    if (question.account() != null && !target.place().within(Scope.account(question.account()))) {
                        throw Refusal.notFound("The account has no such domain.");
                    }
                    key.require(
                            question.absent() == Question.Absent.ADD ? Role.WRITE : question.role(), target.place());
                    return target.grantedTo(key);
                }));
    }

    private static Uni<Target> target(Question question, Grant.Key key) {
        if (question.name() != null) {
            return Target.of(ScopeName.parse(question.name()), question.absent() == Question.Absent.CATCH_ALL);
        }
        return Target.of(requireNonNullElse(question.id(), key.scope()));
    }

    /** Looks again under the lock, since another request may have added the mailbox first. */
    private Uni<Grant> add(Question question, Grant unlisted) {
        return changes.acrossLanes(
                        unlisted.key().id(),
                        unlisted.place(),
                        change -> look(question)
                                .chain(grant -> grant.isUnlisted()
                                        ? Mailboxes.addForPolicy(
                                                        change,
                                                        grant.place(),
                                                        requireNonNull(grant.mailbox())
                                                                .local())
                                                .chain(() -> look(question))
                                        : Uni.createFrom().item(grant)))
                .map(Changed::result);
    }
}
