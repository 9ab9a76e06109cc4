package dev.sluice.tolerance.access;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.address.RecipientDelimiters;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.access.AccessRequest;
import dev.sluice.kit.access.Authority;
import dev.sluice.kit.access.Denied;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.changes.WriteResult;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import dev.sluice.tolerance.directory.DirectoryChanges;
import dev.sluice.tolerance.directory.DirectoryQuotas;
import dev.sluice.tolerance.directory.Mailboxes;
import dev.sluice.tolerance.directory.ResolvedScope;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Set;

/** Answers every access check in Sluice, from the database as it is at that moment. */
@Singleton
class LocalAuthority implements Authority {
    private final ApiKeys keys;
    private final DirectoryChanges changes;
    private final RecipientDelimiters delimiters;
    private final DirectoryQuotas quotas;
    private final Database database;
    private final Mailboxes mailboxes;

    LocalAuthority(
            ApiKeys keys,
            DirectoryChanges changes,
            RecipientDelimiters delimiters,
            DirectoryQuotas quotas,
            Database database,
            Mailboxes mailboxes) {
        this.keys = keys;
        this.changes = changes;
        this.delimiters = delimiters;
        this.quotas = quotas;
        this.database = database;
        this.mailboxes = mailboxes;
    }

    @Override
    public Uni<Grant> answer(AccessRequest request) {
        return database.read(tx -> look(tx, request))
                .chain(grant -> grant.isUnlisted() && request.absent() == AccessRequest.Absent.ADD
                        ? add(request, grant)
                        : Uni.createFrom().item(grant));
    }

    private Uni<Grant> look(Transaction tx, AccessRequest request) {
        return keys.verify(tx, request.credentials())
                .chain(key -> target(tx, request, key)
                        .map(target -> {
                            if (request.account() != null && !target.place().within(Scope.account(request.account()))) {
                                throw Refusal.notFound("The account has no such domain.");
                            }
                            key.require(
                                    request.absent() == AccessRequest.Absent.ADD ? Role.WRITE : request.role(),
                                    target.place());
                            return target.grantedTo(key);
                        })
                        .onFailure(Refusal.class)
                        .transform(refusal -> new Denied(key, refusal)));
    }

    private Uni<ResolvedScope> target(Transaction tx, AccessRequest request, Grant.Key key) {
        if (request.name() != null) {
            ScopeName name = ScopeName.parse(request.name());
            return request.absent() == AccessRequest.Absent.CATCH_ALL && name instanceof ScopeName.OfMailbox mailbox
                    ? ResolvedScope.ofRecipient(tx, mailbox.address(), delimiters)
                    : ResolvedScope.of(tx, name);
        }
        return ResolvedScope.of(tx, requireNonNullElse(request.id(), key.scope()));
    }

    /** Looks again under the lock, since another request may have added the mailbox first. */
    private Uni<Grant> add(AccessRequest request, Grant unlisted) {
        Set<Long> account = DirectoryChanges.accountOf(unlisted.place());
        return changes.run(
                        account,
                        unlisted.key(),
                        unlisted.place(),
                        change -> look(change.tx(), request)
                                .invoke(grant -> DirectoryChanges.requireLocked(
                                        account, DirectoryChanges.accountOf(grant.place())))
                                .chain(grant -> grant.isUnlisted()
                                        ? mailboxes
                                                .addForPolicy(
                                                        change,
                                                        grant.place(),
                                                        requireNonNull(grant.mailbox())
                                                                .local())
                                                .chain(() -> quotas.checkMailboxes(change.tx(), account))
                                                .chain(() -> look(change.tx(), request))
                                        : Uni.createFrom().item(grant)))
                .map(WriteResult::result);
    }
}
