package dev.sluice.kit.request;

import dev.sluice.kit.error.Refusal;

/**
 * Bounds an import's lines. Each costs time even if it is wrong or repeated, so a file of very short ones would keep other
 * accounts' imports queued for minutes.
 */
final class LineLimit {
    private static final int LINES = 1 << 21;
    private static final int BYTES_FOR_A_LINE = 16;

    private LineLimit() {}

    /** A host that allows larger files gets more lines with them. */
    static void check(String text, long byteLimit) {
        long limit = Math.max(LINES, byteLimit / BYTES_FOR_A_LINE);
        if (text.lines().filter(line -> !line.isBlank()).skip(limit).findAny().isPresent()) {
            throw new Refusal(
                    Refusal.Reason.TOO_LARGE,
                    "The limit for an import is %d lines that are not blank.".formatted(limit));
        }
    }
}
