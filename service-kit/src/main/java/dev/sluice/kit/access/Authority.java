package dev.sluice.kit.access;

import dev.sluice.kit.error.Refusal;
import io.smallrye.mutiny.Uni;

/** Decides on access from the keys and the directory: {@code tolerance-service} itself, or a client of it. */
@FunctionalInterface
public interface Authority {
    /** Fails with a {@link Refusal} when access is denied. */
    Uni<Grant> answer(AccessRequest question);
}
