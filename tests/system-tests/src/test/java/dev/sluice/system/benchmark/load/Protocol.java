package dev.sluice.system.benchmark.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** How to tell that an answer is whole. */
public enum Protocol {
    POLICY {
        @Override
        boolean isWhole(byte[] reply, int length) {
            return length > 1 && reply[length - 1] == '\n' && reply[length - 2] == '\n';
        }
    },
    HTTP {
        @Override
        boolean isWhole(byte[] reply, int length) {
            int body = find(reply, length, BLANK_LINE) + BLANK_LINE.length;
            if (body < BLANK_LINE.length) {
                return false;
            }
            int declared = 0;
            int header = find(reply, body, CONTENT_LENGTH);
            for (int i = header + CONTENT_LENGTH.length; header >= 0 && reply[i] != '\r'; i++) {
                declared = declared * 10 + reply[i] - '0';
            }
            return length >= body + declared;
        }
    },
    /** An answer ends with ReadyForQuery. */
    POSTGRES {
        @Override
        boolean isWhole(byte[] reply, int length) {
            return length >= READY.length
                    && Arrays.equals(reply, length - READY.length, length, READY, 0, READY.length);
        }
    };

    private static final byte[] BLANK_LINE = "\r\n\r\n".getBytes(UTF_8);
    /** The part of the header's name that servers all write in lower case. */
    private static final byte[] CONTENT_LENGTH = "ength: ".getBytes(UTF_8);

    private static final byte[] READY = {'Z', 0, 0, 0, 5, 'I'};

    abstract boolean isWhole(byte[] reply, int length);

    static int find(byte[] bytes, int length, byte[] wanted) {
        for (int i = 0; i + wanted.length <= length; i++) {
            if (bytes[i] == wanted[0] && Arrays.equals(bytes, i, i + wanted.length, wanted, 0, wanted.length)) {
                return i;
            }
        }
        return -1;
    }
}
