package dev.sluice.tolerance.directory.imports;

import dev.sluice.events.Named;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.Locale;

/** Whether an import only adds, or makes the domains that the file mentions match it. */
@RegisterForReflection
public enum ImportMode implements Named {
    ADD,
    SYNC;

    @Override
    public String spelling() {
        return name().toLowerCase(Locale.ROOT);
    }
}
