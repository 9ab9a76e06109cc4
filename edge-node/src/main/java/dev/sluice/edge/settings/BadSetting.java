package dev.sluice.edge.settings;

import dev.sluice.events.InvalidValue;
import io.quarkus.runtime.configuration.ConfigurationException;
import java.util.function.Supplier;

/** A setting that the node cannot start with. Quarkus prints the message alone, with no stack trace. */
public final class BadSetting extends ConfigurationException {
    public BadSetting(String message) {
        super(message);
    }

    /** Reads a setting, and names it if it is refused. */
    public static <T> T check(String variable, Supplier<T> reader) {
        try {
            return reader.get();
        } catch (InvalidValue e) {
            throw new BadSetting(variable + ": " + e.getMessage());
        }
    }
}
