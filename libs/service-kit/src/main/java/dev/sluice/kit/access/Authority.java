package dev.sluice.kit.access;

import dev.sluice.kit.error.Refusal;
import io.smallrye.mutiny.Uni;

/** Decides on access from the keys and the directory: {@code tolerance-service} itself, or a client of it. */
@FunctionalInterface
public interface Authority {
    /** Fails with {@link Denied} when the key is valid but may not, and with a plain {@link Refusal} when it is not valid. */
    Uni<Grant> answer(AccessRequest request);
}
