package dev.sluice.mail.smtp;

import org.jspecify.annotations.Nullable;

/**
 * The filter's answer to {@code XSTATUS}: how it is set, and what it found just now when it tried its neighbours.
 *
 * @param scanner its URL, if there is one
 */
public record FilterStatus(
        boolean ready,
        boolean observe,
        String delimiters,
        String nextHop,
        @Nullable String nextHopFailure,
        @Nullable String scanner,
        @Nullable String scannerFailure) {}
