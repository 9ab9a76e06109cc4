package dev.sluice.events.settings;

import dev.sluice.events.InvalidValue;

/** How long, and how many, messages stay in the Spam folder. A limit of 0 is no limit. */
public record FolderCleaner(int days, int messages) {
    public FolderCleaner {
        if (days < 0 || messages < 0) {
            throw new InvalidValue("a folder cleaner's limits cannot be negative");
        }
    }
}
