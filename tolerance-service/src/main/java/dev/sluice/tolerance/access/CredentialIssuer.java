package dev.sluice.tolerance.access;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.changes.WriteResult;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import dev.sluice.tolerance.directory.DirectoryChanges;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Set;
import java.util.function.BiFunction;

/** Issues a key or a sign-in link for a scope, if the caller may. */
@Singleton
class CredentialIssuer {
    private final Access access;
    private final DirectoryChanges changes;

    CredentialIssuer(Access access, DirectoryChanges changes) {
        this.access = access;
        this.changes = changes;
    }

    /** Runs {@code make} in a transaction, if the caller may. */
    <T> Uni<T> at(ScopeName scope, BiFunction<Transaction, Grant, Uni<T>> make) {
        Uni<Grant> allowed = access.check(Permission.on(Role.ADMIN, scope)).invoke(CredentialIssuer::requireKeyScope);
        // Checked again under the account's lock, so that a move or a delete cannot miss what is made.
        return allowed.chain(first -> {
                    Set<Long> account = DirectoryChanges.accountOf(first.place());
                    return changes.run(
                            account,
                            first.key(),
                            Place.PROVIDER,
                            change -> allowed.invoke(grant -> DirectoryChanges.requireLocked(
                                            account, DirectoryChanges.accountOf(grant.place())))
                                    .chain(grant -> make.apply(change.tx(), grant)));
                })
                .map(WriteResult::result);
    }

    private static void requireKeyScope(Grant grant) {
        grant.key().refuseSession("make keys or sign-in links");
        if (grant.scope().level() == Level.GROUP) {
            throw new InvalidValue("scope: a key cannot be for a group. Use its domain, or one of its mailboxes.");
        }
        if (grant.isUnlisted()) {
            throw Refusal.notFound("There is no mailbox %s. Add it first.".formatted(grant.mailbox()));
        }
    }
}
