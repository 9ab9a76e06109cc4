package dev.sluice.guard;

/** Why a port closed a connection. */
public enum Cause {
    /** The port was full, and this connection had been quiet for longest. */
    FULL,
    /** A request did not arrive in time, or its answer was not read in time. */
    SLOW,
    /** It sent too many header lines, or too many requests without reading the answers. */
    EXCESS
}
