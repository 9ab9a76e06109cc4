package dev.sluice.kit.access;

import io.smallrye.mutiny.Uni;

/** Whoever knows the keys and the directory: {@code tolerance-service} itself, or a client of it. */
@FunctionalInterface
public interface Authority {
    /** Fails with a {@link dev.sluice.kit.http.Refusal} when the answer is no. */
    Uni<Grant> answer(Question question);
}
