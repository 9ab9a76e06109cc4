package dev.sluice.testkit;

import dev.sluice.launcher.process.Probes;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Free loopback ports below the ephemeral range, so that no client takes one while its server restarts. */
public final class FreePorts {
    private static final int FIRST = 21_000;
    private static final int SPAN = 11_000;
    private static final int RANGE = 250;

    /** A process claims a range by listening on its first port, so that test runs side by side never choose the same port. */
    private static final List<ServerSocket> CLAIMS = new ArrayList<>();

    private static int next;
    private static int end;

    private FreePorts() {}

    public static int one() {
        return block(1);
    }

    /** The first of {@code size} ports in a row. */
    public static synchronized int block(int size) {
        while (true) {
            if (next + size > end) {
                claimRange();
            }
            int first = next;
            next += size;
            if (IntStream.range(first, next).allMatch(FreePorts::isFree)) {
                return first;
            }
        }
    }

    private static void claimRange() {
        for (int first = FIRST; first < FIRST + SPAN; first += RANGE) {
            if (claim(first)) {
                next = first + 1;
                end = first + RANGE;
                return;
            }
        }
        throw new IllegalStateException("other processes have claimed all ports from " + FIRST);
    }

    private static boolean claim(int port) {
        try {
            return CLAIMS.add(new ServerSocket(port, 1, InetAddress.getLoopbackAddress()));
        } catch (IOException taken) {
            return false;
        }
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
