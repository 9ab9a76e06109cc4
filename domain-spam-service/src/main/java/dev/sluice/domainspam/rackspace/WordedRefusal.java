package dev.sluice.domainspam.rackspace;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.kit.http.Refusal;
import org.jspecify.annotations.Nullable;

/** Invalid input for which Rackspace has fixed words. What exactly is wrong goes in the fault's details. */
public final class WordedRefusal extends Refusal {
    private final String cause;

    public WordedRefusal(String words, @Nullable String cause) {
        super(Reason.INVALID, words);
        this.cause = requireNonNullElse(cause, words);
    }

    String explanation() {
        return new Refusal(reason(), cause).detail();
    }
}
