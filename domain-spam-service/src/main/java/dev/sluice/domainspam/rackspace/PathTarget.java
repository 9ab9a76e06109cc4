package dev.sluice.domainspam.rackspace;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.address.LocalPart;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.error.Refusal;
import io.smallrye.mutiny.Uni;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The domain or mailbox that a path names, as it was typed. The customer is a number or {@code me}. */
public record PathTarget(
        String customer,
        String domain,
        @Nullable String route,
        @Nullable String mailbox) {

    public boolean isExchange() {
        return "ex".equals(route);
    }

    public Uni<Grant> check(Access access, Role role) {
        return access.check(() -> Permission.on(role, name()).inAccount(account(customer)));
    }

    public DomainName domainName() {
        try {
            return DomainName.parse(domain);
        } catch (InvalidValue notADomain) {
            throw Refusal.notFound(String.valueOf(notADomain.getMessage()));
        }
    }

    /** The mailbox as the path names it, which may be by an alias. */
    private Optional<Address> address() {
        return Optional.ofNullable(mailbox).map(name -> new Address(LocalPart.parse(name), domainName()));
    }

    private ScopeName name() {
        return address().<ScopeName>map(ScopeName.OfMailbox::new).orElseGet(() -> new ScopeName.OfDomain(domainName()));
    }

    /** Null for {@code me}. */
    public static @Nullable Long account(String customer) {
        if (customer.equalsIgnoreCase("me")) {
            return null;
        }
        if (!customer.matches("[0-9]{1,18}")) {
            throw Refusal.notFound("A customer is a number, or me.");
        }
        return Long.valueOf(customer);
    }
}
