package dev.sluice.edge.settings;

import dev.sluice.events.address.RecipientDelimiters;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.config.Config;

/** Reads {@code SLUICE_RECIPIENT_DELIMITERS}. A config mapping would take an empty value, which means none, as not set. */
@Singleton
final class DelimiterSetting {
    @Produces
    @Singleton
    RecipientDelimiters delimiters(Config config) {
        String typed = config.getConfigValue("sluice.recipient.delimiters").getRawValue();
        return typed == null
                ? RecipientDelimiters.DEFAULT
                : BadSetting.check("SLUICE_RECIPIENT_DELIMITERS", () -> RecipientDelimiters.parse(typed));
    }
}
