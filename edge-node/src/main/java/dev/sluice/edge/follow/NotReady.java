package dev.sluice.edge.follow;

/** The node has no whole view yet. Whoever asked must try again. */
public final class NotReady extends RuntimeException {
    NotReady() {
        super("this edge node has not read a complete view yet; try again shortly", null, false, false);
    }
}
