package dev.sluice.launcher.up;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;

/** {@code connection.json}: how to reach a running Sluice. */
public record ConnectionInfo(
        String gateway,
        String adminKey,
        String edge,
        String edgeToken,
        String policy,
        String kafka,
        @JsonSetter(nulls = Nulls.AS_EMPTY) String quarantineToken) {
    @Override
    public String toString() {
        return gateway;
    }
}
