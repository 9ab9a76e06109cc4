package dev.sluice.command.terminal;

/** Ends a command with status 1. The message tells the user what went wrong, with no need of a stack trace. */
public class CommandFailure extends RuntimeException {
    public CommandFailure(String message) {
        super(message);
    }

    public CommandFailure(String message, Throwable cause) {
        super(message, cause);
    }
}
