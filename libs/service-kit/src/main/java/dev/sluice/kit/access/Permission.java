package dev.sluice.kit.access;

import dev.sluice.events.scope.Scope;
import dev.sluice.events.scope.ScopeName;
import org.jspecify.annotations.Nullable;

/**
 * A role on a target, which a route needs its caller to have. The target is given by {@code name} or by {@code id}; with
 * neither it is the key's own scope.
 *
 * @param account the account that the caller says the target is in
 */
public record Permission(
        Role role,
        @Nullable String name,
        @Nullable Scope id,
        AccessRequest.Absent absent,
        @Nullable Long account) {
    /** What every valid key has. */
    public static final Permission ANY_KEY = onOwnScope(Role.READ);

    public static Permission onOwnScope(Role role) {
        return new Permission(role, null, null, AccessRequest.Absent.UNLISTED, null);
    }

    public static Permission on(Role role, ScopeName name) {
        return new Permission(role, name.toString(), null, AccessRequest.Absent.UNLISTED, null);
    }

    public static Permission on(Role role, Scope id) {
        return new Permission(role, null, id, AccessRequest.Absent.UNLISTED, null);
    }

    public Permission whenAbsent(AccessRequest.Absent meaning) {
        return new Permission(role, name, id, meaning, account);
    }

    public Permission inAccount(@Nullable Long claimed) {
        return new Permission(role, name, id, absent, claimed);
    }

    public AccessRequest askedWith(Credentials credentials) {
        return new AccessRequest(credentials, role, name, id, absent, account);
    }
}
