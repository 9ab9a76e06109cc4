package dev.sluice.launcher.up;

import org.jspecify.annotations.Nullable;

/** {@code connection.json}: how to reach a running Sluice. */
public record ConnectionInfo(
        String gateway,
        String adminKey,
        String edge,
        String edgeToken,
        String policy,
        String kafka,
        @Nullable String quarantineToken) {
    @Override
    public String toString() {
        return gateway;
    }
}
