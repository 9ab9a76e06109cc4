package dev.sluice.kit.access;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.scope.Scope;
import dev.sluice.events.scope.ScopeName;
import io.quarkus.runtime.annotations.RegisterForReflection;
import org.jspecify.annotations.Nullable;

/**
 * May these credentials act in this role on a target? The target is given by {@code name} or by {@code id}; with
 * neither it is the key's own scope.
 *
 * @param account the account that the caller says the target is in
 */
@RegisterForReflection
public record AccessRequest(
        Credentials credentials,
        Role role,
        @Nullable String name,
        @Nullable Scope id,
        Absent absent,
        @Nullable Long account) {
    /** What a mailbox's name means when its domain has no such mailbox. */
    public enum Absent {
        /** A mailbox with nothing of its own: see {@link Grant#isUnlisted()}. */
        UNLISTED,
        /** The catch-all if there is one, as for mail. */
        CATCH_ALL,
        /** A mailbox to add to the directory now. */
        ADD
    }

    public AccessRequest {
        requireNonNull(credentials, "credentials");
        requireNonNull(role, "role");
        requireNonNull(absent, "absent");
    }

    public static AccessRequest anyKey(Credentials credentials) {
        return new AccessRequest(credentials, Role.READ, null, null, Absent.UNLISTED, null);
    }

    public static AccessRequest about(Credentials credentials, Role role, ScopeName name) {
        return new AccessRequest(credentials, role, name.toString(), null, Absent.UNLISTED, null);
    }

    public static AccessRequest about(Credentials credentials, Role role, Scope id) {
        return new AccessRequest(credentials, role, null, id, Absent.UNLISTED, null);
    }

    public AccessRequest needing(Role needed) {
        return new AccessRequest(credentials, needed, name, id, absent, account);
    }

    public AccessRequest whenAbsent(Absent meaning) {
        return new AccessRequest(credentials, role, name, id, meaning, account);
    }

    public AccessRequest inAccount(@Nullable Long claimed) {
        return new AccessRequest(credentials, role, name, id, absent, claimed);
    }
}
