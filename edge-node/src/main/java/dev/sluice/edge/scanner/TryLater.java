package dev.sluice.edge.scanner;

import java.io.IOException;

/** The scanner works, and wants this message to wait. */
public final class TryLater extends IOException {
    TryLater(String message) {
        super(message);
    }
}
