package dev.sluice.domainspam.settings;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.Address;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.events.settings.Handling;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.AccessRequest;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.error.Refusal;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The addresses that are known to lead to a mailbox. Spam that is forwarded to one of them would come straight back. */
record OwnAddresses(List<Address> addresses) {
    private static final Set<Refusal.Reason> ELSEWHERE = Set.of(Refusal.Reason.NOT_FOUND, Refusal.Reason.OUT_OF_SCOPE);

    /** The mailbox's address, and the forwarding address too if that is an alias of it. None for a domain. */
    static Uni<OwnAddresses> of(Access access, Grant grant, Optional<Address> to) {
        Address own = grant.mailbox();
        if (own == null || to.isEmpty()) {
            return Uni.createFrom().item(new OwnAddresses(Stream.ofNullable(own).toList()));
        }
        return access.check(Permission.on(Role.READ, new ScopeName.OfMailbox(to.get()))
                        .whenAbsent(AccessRequest.Absent.CATCH_ALL))
                .map(forwardTo -> own.equals(forwardTo.mailbox()) ? List.of(own, to.get()) : List.of(own))
                .onFailure(failure -> failure instanceof Refusal refusal && ELSEWHERE.contains(refusal.reason()))
                .recoverWithItem(List.of(own))
                .map(OwnAddresses::new);
    }

    void refuseAsTarget(String field, Handling handling) {
        Address to = handling.forwardTo();
        if (to != null
                && (addresses.contains(to)
                        || addresses.contains(new Address(to.local().withoutTag(), to.domain())))) {
            throw new InvalidValue("%s cannot be the mailbox's own address: %s".formatted(field, to));
        }
    }
}
