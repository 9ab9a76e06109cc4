package dev.sluice.kit.access;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.scope.Scope;
import io.quarkus.runtime.annotations.RegisterForReflection;
import org.jspecify.annotations.Nullable;

/** Do these credentials have a {@link Permission}? The other services send this to {@code tolerance-service}. */
@RegisterForReflection
public record AccessRequest(
        Credentials credentials,
        Role role,
        @Nullable String name,
        @Nullable Scope id,
        Absent absent,
        @Nullable Long account) {
    public static final String PATH = "/internal/access";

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
}
