package dev.sluice.kit.access;

import static java.util.Objects.requireNonNull;

import io.quarkus.runtime.annotations.RegisterForReflection;

/** Is this the password of the mailbox that {@code access} asks about? The hash stays in {@code tolerance-service}. */
@RegisterForReflection
public record PasswordCheck(AccessRequest access, String password) {
    public PasswordCheck {
        requireNonNull(access, "access");
        requireNonNull(password, "password");
    }

    @Override
    public String toString() {
        return "a password for " + access.name();
    }
}
