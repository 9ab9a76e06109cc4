package dev.sluice.launcher.process;

/** A failure whose message tells the user what went wrong, with no need of a stack trace. */
public final class LaunchFailure extends RuntimeException {
    public LaunchFailure(String message) {
        super(message);
    }

    public LaunchFailure(String message, Throwable cause) {
        super(message, cause);
    }
}
