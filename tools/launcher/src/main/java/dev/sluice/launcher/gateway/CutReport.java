package dev.sluice.launcher.gateway;

import dev.sluice.guard.Cause;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;

/** Counts the connections that the gateway closed for a limit, so that a flood prints a line a minute. */
final class CutReport {
    private final Map<Cause, Integer> counts = new EnumMap<>(Cause.class);

    synchronized void add(Cause cause) {
        counts.merge(cause, 1, Integer::sum);
    }

    synchronized void printTo(Consumer<String> print) {
        counts.forEach((cause, count) -> print.accept("The gateway closed %d connections %s"
                .formatted(
                        count,
                        switch (cause) {
                            case FULL -> "to make room (SLUICE_GATEWAY_CONNECTIONS)";
                            case SLOW -> "that were too slow to send a request or to read its answer";
                            case EXCESS -> "that sent too many headers, or too many requests at once";
                        })));
        counts.clear();
    }
}
