package dev.sluice.tolerance.directory;

import dev.sluice.kit.error.Refusal;

/** A name or an id that something in the directory has already. */
public final class NameInUse extends Refusal {
    NameInUse(String message) {
        super(Reason.INVALID, message);
    }
}
