package dev.sluice.projection.policy;

import static java.util.function.Predicate.not;

import dev.sluice.engine.Explanation;
import dev.sluice.engine.ListSize;
import dev.sluice.engine.Mail;
import dev.sluice.engine.PartialView;
import dev.sluice.engine.Policy;
import dev.sluice.engine.PolicyReport;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.RecipientDelimiters;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.Workers;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.AccessRequest;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import dev.sluice.projection.view.SupposedRecords;
import dev.sluice.projection.view.ViewState;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Answers for one recipient from the stored view, with the same engine as an edge node. */
@Singleton
class Policies {
    private static final Set<Refusal.Reason> NOT_OURS = Set.of(Refusal.Reason.NOT_FOUND, Refusal.Reason.OUT_OF_SCOPE);

    private final Access access;
    private final RecipientDelimiters delimiters;
    private final Database database;
    private final StoredView storedView;

    Policies(Access access, RecipientDelimiters delimiters, Database database, StoredView storedView) {
        this.delimiters = delimiters;
        this.access = access;
        this.database = database;
        this.storedView = storedView;
    }

    Uni<PolicyReport> report(String recipient) {
        return grantOn(recipient)
                .chain(grant -> read(
                        new PartialView(Address.parse(recipient).toString(), delimiters),
                        (tx, view) -> report(
                                tx,
                                view.policy()
                                        .filter(policy -> sameTenant(policy.place(), grant))
                                        .orElseThrow(Policies::behind))));
    }

    /** For a scope of any level. */
    Uni<PolicyReport> report(Grant grant) {
        if (grant.mailbox() != null) {
            return report(grant.mailbox().toString());
        }
        return database.read(tx -> requireComplete(tx)
                .chain(() -> SupposedRecords.blocksOf(tx, grant.place()))
                .chain(blocks -> storedView
                        .sizes(tx, grant.place().chain())
                        .map(sizes -> PolicyReport.ofScope(
                                grant.name().toString(),
                                grant.place(),
                                grant.domain(),
                                blocks,
                                scope -> sizes.getOrDefault(scope, ListSize.EMPTY))))
                .call(() -> requireComplete(tx)));
    }

    /** The first of these addresses that is hosted, and that the caller may read. */
    Uni<String> firstWithinReach(List<String> addresses) {
        if (addresses.isEmpty()) {
            throw new InvalidValue("recipient is needed, since the message names no address within this key's scope");
        }
        return grantOn(addresses.get(0))
                .replaceWith(addresses.get(0))
                .onFailure(failure -> failure instanceof InvalidValue
                        || (failure instanceof Refusal refusal && NOT_OURS.contains(refusal.reason())))
                .recoverWithUni(() -> firstWithinReach(addresses.subList(1, addresses.size())));
    }

    /** Empty if the address has left the granted scope meanwhile. */
    Uni<Optional<PolicyReport>> reportWithin(Transaction tx, Grant grant, String address) {
        return storedView
                .load(tx, new PartialView(address, delimiters))
                .chain(view -> view.policy()
                        .filter(policy -> sameTenant(policy.place(), grant))
                        .map(policy -> report(tx, policy).map(Optional::of))
                        .orElseGet(() -> Uni.createFrom().item(Optional.empty())));
    }

    private Uni<PolicyReport> report(Transaction tx, Policy policy) {
        return storedView
                .sizes(tx, policy.place().chain())
                .map(sizes -> policy.report(scope -> sizes.getOrDefault(scope, ListSize.EMPTY)));
    }

    /** The key must reach each of the two addresses that is hosted, since the trace can show the entries of either. */
    Uni<Explanation> explain(Mail mail) {
        String real = mail.deliveredTo();
        return grantIfHosted(mail.recipient())
                .chain(first -> (real == null || real.equals(mail.recipient()) || isLocalName(real)
                                ? Uni.createFrom().item(List.<Grant>of())
                                : grantIfHosted(real))
                        .map(second ->
                                Stream.concat(first.stream(), second.stream()).toList()))
                .chain(grants -> grants.isEmpty()
                        ? Uni.createFrom().item(explain(empty(mail), mail, List.of()))
                        : explainWithin(grants, mail));
    }

    private Uni<Explanation> explainWithin(List<Grant> grants, Mail mail) {
        return read(viewFor(mail), (tx, view) -> {
            requireGranted(view, grants);
            return storedView
                    .candidates(tx, view.scopes(), mail)
                    .chain(entries -> Workers.run(() -> explain(view, mail, entries)));
        });
    }

    private static void requireGranted(PartialView view, List<Grant> grants) {
        Predicate<Policy> granted = policy -> grants.stream().anyMatch(grant -> sameTenant(policy.place(), grant));
        List<Policy> shown = view.addressees();
        if (!shown.isEmpty() && shown.stream().allMatch(granted)) {
            return;
        }
        boolean ownsCatchAll =
                view.policy().filter(granted.and(not(Policy::isInDirectory))).isPresent();
        throw ownsCatchAll
                ? new Refusal(
                        Refusal.Reason.OUT_OF_SCOPE,
                        "That copy does not get the catch-all's policy, and this key may read no other.")
                : behind();
    }

    private PartialView viewFor(Mail mail) {
        String real = mail.deliveredTo();
        return new PartialView(
                Address.parse(mail.recipient()).toString(),
                real == null || isLocalName(real) ? real : Address.parse(real).toString(),
                delimiters);
    }

    /** An alias may lead to a name such as {@code root@localhost}, which no hosted domain has. */
    private static boolean isLocalName(String address) {
        return address.matches("[^@]*@[A-Za-z0-9-]+");
    }

    private static Explanation explain(PartialView view, Mail mail, List<String> entries) {
        return view.explain(
                mail,
                entries.stream().map(json -> Json.read(json, EntryRecord.class)).toList(),
                Instant.now());
    }

    private PartialView empty(Mail mail) {
        PartialView view = viewFor(mail);
        while (!view.wantedKeys().isEmpty()) {
            view.supply(Set.of());
        }
        return view;
    }

    private Uni<Grant> grantOn(String address) {
        return access.check(() -> Permission.on(Role.READ, new ScopeName.OfMailbox(Address.parse(address)))
                .whenAbsent(AccessRequest.Absent.CATCH_ALL));
    }

    private Uni<List<Grant>> grantIfHosted(String address) {
        return grantOn(address)
                .map(List::of)
                .onFailure(
                        failure -> failure instanceof Refusal refusal && refusal.reason() == Refusal.Reason.NOT_FOUND)
                .recoverWithItem(List.of());
    }

    private <T> Uni<T> read(PartialView wanted, BiFunction<Transaction, PartialView, Uni<T>> answer) {
        return database.read(tx -> storedView
                .load(tx, wanted)
                .call(() -> requireComplete(tx))
                .chain(view -> answer.apply(tx, view))
                .call(() -> requireComplete(tx)));
    }

    /** The view trails the directory, so for a moment a name can still lead to the tenant that had it before. */
    private static Refusal behind() {
        return new Refusal(
                Refusal.Reason.UNAVAILABLE,
                "The effective view has not caught up with this recipient. Try again shortly.");
    }

    private static boolean sameTenant(Place place, Grant grant) {
        return place.within(grant.key().scope())
                && Objects.equals(place.accountId(), grant.place().accountId());
    }

    static Uni<ViewState> requireComplete(Transaction tx) {
        return ViewState.read(tx).invoke(state -> {
            if (!state.complete()) {
                throw new Refusal(
                        Refusal.Reason.UNAVAILABLE,
                        "The effective view is being built. Edge nodes answer meanwhile. Try again shortly.");
            }
        });
    }
}
