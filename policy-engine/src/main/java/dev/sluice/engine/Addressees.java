package dev.sluice.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The policies that have a say in one copy. They follow from its two addresses alone, and never from the other
 * recipients, since a mail server retries any subset of those.
 *
 * @param own the real recipient's or, if that is not hosted, that of the address that the sender wrote
 * @param list the mailing list through which a hosted recipient gets the copy
 * @param hosted whether the real recipient is hosted
 */
record Addressees(Policy own, @Nullable Policy list, boolean hosted) {
    /** Null if neither address is hosted. */
    static @Nullable Addressees of(Directory directory, String recipient, @Nullable String deliveredTo) {
        Policy real = directory.resolve(deliveredTo == null ? recipient : deliveredTo);
        if (deliveredTo == null || deliveredTo.equals(recipient)) {
            return real == null ? null : new Addressees(real, null, true);
        }
        Policy written = directory.resolveWithoutCatchAll(recipient);
        if (real == null) {
            return written == null ? null : new Addressees(written, null, false);
        }
        return new Addressees(real, written != null && written.isMailingList() ? written : null, true);
    }

    List<Policy> policies() {
        return list == null ? List.of(own) : List.of(own, list);
    }
}
