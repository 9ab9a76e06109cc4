package dev.sluice.kit;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.RecipientDelimiters;
import io.quarkus.runtime.Startup;
import io.quarkus.runtime.configuration.ConfigurationException;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.config.Config;

/** Reads {@code SLUICE_RECIPIENT_DELIMITERS}. A config mapping would take an empty value, which means none, as not set. */
@Singleton
final class DelimiterSetting {
    @Produces
    @Singleton
    @Startup
    RecipientDelimiters delimiters(Config config) {
        String typed = config.getConfigValue("sluice.recipient.delimiters").getRawValue();
        try {
            return typed == null ? RecipientDelimiters.DEFAULT : RecipientDelimiters.parse(typed);
        } catch (InvalidValue e) {
            throw new ConfigurationException("SLUICE_RECIPIENT_DELIMITERS: " + e.getMessage());
        }
    }
}
