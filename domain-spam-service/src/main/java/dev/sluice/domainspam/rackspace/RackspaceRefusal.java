package dev.sluice.domainspam.rackspace;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.kit.error.Refusal;
import org.jspecify.annotations.Nullable;

/** Invalid input for which Rackspace has a fixed message. What exactly is wrong goes in the fault's details. */
public final class RackspaceRefusal extends Refusal {
    private final String cause;

    public RackspaceRefusal(String words, @Nullable String cause) {
        super(Reason.INVALID, words);
        this.cause = requireNonNullElse(cause, words);
    }

    String explanation() {
        return new Refusal(reason(), cause).detail();
    }
}
