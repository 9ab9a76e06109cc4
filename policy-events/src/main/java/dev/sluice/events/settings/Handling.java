package dev.sluice.events.settings;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.Address;
import org.jspecify.annotations.Nullable;

/** A way to handle spam, with the detail that only this way has. */
public record Handling(
        SpamHandling type,
        @Nullable FolderCleaner cleaner,
        @Nullable Address forwardTo) {
    public static final Handling DEFAULT = new Handling(SpamHandling.TO_FOLDER, null, null);

    public Handling {
        requireNonNull(type, "type");
        if (cleaner != null && type != SpamHandling.TO_FOLDER) {
            throw new InvalidValue("only toFolder has a folder cleaner");
        }
        if ((forwardTo != null) != (type == SpamHandling.TO_ADDRESS)) {
            throw new InvalidValue("toAddress needs a forwarding address, and only toAddress has one");
        }
    }
}
