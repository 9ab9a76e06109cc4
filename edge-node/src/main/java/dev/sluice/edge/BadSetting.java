package dev.sluice.edge;

import io.quarkus.runtime.configuration.ConfigurationException;

/** A setting that the node cannot start with. Quarkus prints the message alone, with no stack trace. */
public final class BadSetting extends ConfigurationException {
    public BadSetting(String message) {
        super(message);
    }
}
