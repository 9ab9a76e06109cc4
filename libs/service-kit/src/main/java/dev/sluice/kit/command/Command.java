package dev.sluice.kit.command;

/** A job that a service runs instead of serving, when its name is the process's argument. */
public interface Command {
    String name();

    /** One line for the usage text. */
    String summary();

    /** Runs on a thread that may block. The relay runs beside it; HTTP, consumers and scheduled jobs do not. */
    void run() throws InterruptedException;
}
