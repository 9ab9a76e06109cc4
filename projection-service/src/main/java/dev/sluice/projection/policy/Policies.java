package dev.sluice.projection.policy;

import dev.sluice.engine.Explanation;
import dev.sluice.engine.ListSize;
import dev.sluice.engine.Mail;
import dev.sluice.engine.PartialView;
import dev.sluice.engine.Policy;
import dev.sluice.engine.PolicyReport;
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
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.error.Refusal;
import dev.sluice.projection.view.ViewState;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;

/** Answers for one recipient from the stored view, with the same engine as an edge node. */
@Singleton
class Policies {
    private final Access access;
    private final RecipientDelimiters delimiters;

    Policies(Access access, RecipientDelimiters delimiters) {
        this.delimiters = delimiters;
        this.access = access;
    }

    Uni<PolicyReport> report(String recipient) {
        return read(recipient, (view, policy) -> report(policy));
    }

    /** Empty if the address has left the granted scope meanwhile. It needs a session. */
    Uni<Optional<PolicyReport>> reportWithin(Grant grant, String address) {
        return StoredView.load(new PartialView(address, delimiters))
                .chain(view -> view.policy()
                        .filter(policy -> sameTenant(policy.place(), grant))
                        .map(policy -> report(policy).map(Optional::of))
                        .orElseGet(() -> Uni.createFrom().item(Optional.empty())));
    }

    private static Uni<PolicyReport> report(Policy policy) {
        return StoredView.sizes(policy.place().chain())
                .map(sizes -> policy.report(scope -> sizes.getOrDefault(scope, ListSize.EMPTY)));
    }

    Uni<Explanation> explain(Mail mail) {
        return read(
                        mail.recipient(),
                        (view, policy) -> StoredView.candidates(policy.place().chain(), mail)
                                .chain(entries -> Workers.run(() -> explain(view, mail, entries))))
                .onFailure(
                        failure -> failure instanceof Refusal refusal && refusal.reason() == Refusal.Reason.NOT_FOUND)
                .recoverWithItem(() -> explain(empty(mail.recipient()), mail, List.of()));
    }

    private static Explanation explain(PartialView view, Mail mail, List<String> entries) {
        return view.explain(
                mail,
                entries.stream().map(json -> Json.read(json, EntryRecord.class)).toList(),
                Instant.now());
    }

    private static PartialView empty(String recipient) {
        PartialView view = new PartialView(recipient);
        while (!view.wantedKeys().isEmpty()) {
            view.supply(Set.of());
        }
        return view;
    }

    private <T> Uni<T> read(String recipient, BiFunction<PartialView, Policy, Uni<T>> answer) {
        return access.check(() -> Permission.on(Role.READ, new ScopeName.OfMailbox(Address.parse(recipient)))
                        .whenAbsent(AccessRequest.Absent.CATCH_ALL))
                .chain(grant -> Sql.session(() -> StoredView.load(
                                new PartialView(Address.parse(recipient).toString(), delimiters))
                        .call(Policies::requireComplete)
                        .chain(view -> answer.apply(view, policyFor(grant, view)))
                        .call(Policies::requireComplete)));
    }

    /** The view trails the directory, so for a moment a name can still lead to the tenant that had it before. */
    private static Policy policyFor(Grant grant, PartialView view) {
        return view.policy()
                .filter(policy -> sameTenant(policy.place(), grant))
                .orElseThrow(() -> new Refusal(
                        Refusal.Reason.UNAVAILABLE,
                        "The effective view has not caught up with this recipient. Try again shortly."));
    }

    private static boolean sameTenant(Place place, Grant grant) {
        return place.within(grant.key().scope())
                && Objects.equals(place.accountId(), grant.place().accountId());
    }

    static Uni<ViewState> requireComplete() {
        return ViewState.read().invoke(state -> {
            if (!state.complete()) {
                throw new Refusal(
                        Refusal.Reason.UNAVAILABLE,
                        "The effective view is being built. Edge nodes answer meanwhile. Try again shortly.");
            }
        });
    }
}
