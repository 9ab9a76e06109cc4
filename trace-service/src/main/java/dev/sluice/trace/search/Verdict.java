package dev.sluice.trace.search;

import dev.sluice.events.Named;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.Locale;

/** What a message was, to one recipient. */
@RegisterForReflection
public enum Verdict implements Named {
    CLEAN,
    POSSIBLE_SPAM,
    SPAM;

    @Override
    public String spelling() {
        return name().toLowerCase(Locale.ROOT);
    }
}
