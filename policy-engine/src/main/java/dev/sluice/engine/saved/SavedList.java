package dev.sluice.engine.saved;

import dev.sluice.events.scope.Scope;

/** All entries of one scope, packed as the view holds them. Later versions read these bytes too. */
public final class SavedList {
    private final Scope scope;
    private final byte[] bytes;

    /** The bytes are trusted and not copied: store them under a checksum, and leave the array alone from now on. */
    public SavedList(Scope scope, byte[] bytes) {
        this.scope = scope;
        this.bytes = bytes;
    }

    public Scope scope() {
        return scope;
    }

    public byte[] bytes() {
        return bytes;
    }
}
