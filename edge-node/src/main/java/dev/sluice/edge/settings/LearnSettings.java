package dev.sluice.edge.settings;

import io.smallrye.config.WithDefault;
import io.smallrye.config.WithParentName;
import java.util.Optional;

/** Whose feedback teaches the scanner. docs/protection.md describes each setting. */
public interface LearnSettings {
    @WithParentName
    @WithDefault("off")
    Teachers teachers();

    @WithDefault("200")
    int perDay();

    @WithDefault("11334")
    int rspamdPort();

    Optional<String> rspamdPassword();

    /** An admin is any key above a mailbox. */
    enum Teachers {
        OFF,
        ADMINS,
        EVERYONE
    }
}
