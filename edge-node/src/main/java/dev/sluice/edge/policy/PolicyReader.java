package dev.sluice.edge.policy;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Cuts one connection's bytes into requests: lines of {@code name=value}, up to an empty line. Only four are kept. */
final class PolicyReader {
    private static final byte[][] NAMES = Stream.of("recipient=", "sender=", "client_address=", "sasl_username=")
            .map(name -> name.getBytes(US_ASCII))
            .toArray(byte[][]::new);

    private final int limit;
    private final String[] values = {"", "", "", ""};
    private final ByteArrayOutputStream unfinished = new ByteArrayOutputStream();
    private int requestSize;

    PolicyReader(int limit) {
        this.limit = limit;
    }

    /** Passes on each request that these bytes complete. Returns false once a request is over the limit. */
    boolean read(byte[] bytes, Consumer<PolicyRequest> requests) {
        int start = 0;
        for (int i = 0; i < bytes.length; i++) {
            if (bytes[i] != '\n') {
                continue;
            }
            requestSize += i + 1 - start;
            if (requestSize > limit) {
                return false;
            }
            if (start == 0 && unfinished.size() > 0) {
                unfinished.write(bytes, 0, i);
                readLine(unfinished.toByteArray(), 0, unfinished.size(), requests);
                unfinished.reset();
            } else {
                readLine(bytes, start, i, requests);
            }
            start = i + 1;
        }
        requestSize += bytes.length - start;
        if (requestSize > limit) {
            return false;
        }
        unfinished.write(bytes, start, bytes.length - start);
        return true;
    }

    boolean isInRequest() {
        return requestSize > 0;
    }

    private void readLine(byte[] bytes, int start, int lineFeed, Consumer<PolicyRequest> requests) {
        int end = lineFeed > start && bytes[lineFeed - 1] == '\r' ? lineFeed - 1 : lineFeed;
        if (end == start) {
            requests.accept(new PolicyRequest(values[0], values[1], values[2], values[3]));
            Arrays.fill(values, "");
            requestSize = 0;
            return;
        }
        for (int n = 0; n < NAMES.length; n++) {
            int value = start + NAMES[n].length;
            if (value <= end
                    && bytes[value - 1] == '='
                    && Arrays.equals(bytes, start, value, NAMES[n], 0, NAMES[n].length)) {
                values[n] = new String(bytes, value, end - value, UTF_8);
            }
        }
    }
}
