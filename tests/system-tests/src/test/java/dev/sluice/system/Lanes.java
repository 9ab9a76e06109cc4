package dev.sluice.system;

/**
 * The system tests spend much of their time waiting, so two classes run at once: one of each lane. A class names its lane in
 * {@code @ResourceLock}. One that starts servers of its own takes whichever lane is shorter.
 */
public final class Lanes {
    /** For the tests that use {@link Launched#shared}. */
    public static final String LAUNCHER = "launcher";

    /** For the tests that use the shared mail host. */
    public static final String MAIL_HOST = "mail host";

    private Lanes() {}
}
