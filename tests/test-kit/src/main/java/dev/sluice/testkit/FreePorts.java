package dev.sluice.testkit;

import dev.sluice.launcher.process.Probes;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Free loopback ports below the ephemeral range, so that no client takes one while its server restarts. */
public final class FreePorts {
    private static final int FIRST = 21_000;
    private static final int SPAN = 11_000;
    private static final AtomicInteger NEXT =
            new AtomicInteger((int) (ProcessHandle.current().pid() * 397 % SPAN));

    private FreePorts() {}

    public static int one() {
        return block(1);
    }

    /** The first of {@code size} ports in a row. */
    public static int block(int size) {
        for (int tries = 0; tries < SPAN; tries++) {
            int first = FIRST + NEXT.getAndAdd(size) % SPAN;
            if (IntStream.range(first, first + size).allMatch(FreePorts::isFree)) {
                return first;
            }
        }
        throw new IllegalStateException("no " + size + " free ports in a row");
    }

    private static boolean isFree(int port) {
        try {
            Probes.bind(port);
            return true;
        } catch (IOException e) {
            return false;
        }
    }
}
