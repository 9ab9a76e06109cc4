package dev.sluice.launcher.process;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A child process that can be stopped and restarted, with its {@code logs/NAME.log} and {@code run/NAME.pid}. */
public final class Child {
    private static final Duration START_LIMIT = Duration.ofMinutes(5);
    private static final int TAIL_BYTES = 3000;
    private static final long ROTATE_LOG_AT_BYTES = 50L << 20;

    private final String name;
    private final Path folder;
    private final Program program;
    private @Nullable Process process;

    /**
     * How to run a program.
     *
     * @param environment the whole environment: nothing is inherited
     * @param prepare runs before each start
     */
    public record Program(
            List<String> command, Map<String, String> environment, Runnable prepare, BooleanSupplier ready) {}

    public Child(String name, Path folder, Program program) {
        this.name = name;
        this.folder = folder.toAbsolutePath();
        this.program = program;
    }

    public String name() {
        return name;
    }

    public Path log() {
        return folder.resolve("logs").resolve(name + ".log");
    }

    public synchronized void start() {
        if (isAlive()) {
            return;
        }
        program.prepare().run();
        List<String> command = new ArrayList<>(program.command());
        // In a session of its own, a child does not get the terminal's Ctrl-C, so children can be stopped in order.
        if (Processes.isInstalled("setsid")) {
            command.add(0, "setsid");
        }
        try {
            Files.createDirectories(folder.resolve("logs"));
            if (Files.exists(log()) && Files.size(log()) > ROTATE_LOG_AT_BYTES) {
                Files.move(log(), log().resolveSibling(name + ".log.1"), StandardCopyOption.REPLACE_EXISTING);
            }
            ProcessBuilder builder = new ProcessBuilder(command)
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(Redirect.appendTo(log().toFile()));
            builder.environment().clear();
            builder.environment().putAll(program.environment());
            process = builder.start();
            process.getOutputStream().close();
            new PidFile(folder, name).write(process.toHandle());
        } catch (IOException e) {
            throw new LaunchFailure("cannot start %s: %s".formatted(name, e.getMessage()), e);
        }
    }

    /** Fails, with the end of its log, if the process has exited. */
    boolean isReady() {
        if (!isAlive()) {
            throw failure("stopped while starting");
        }
        return program.ready().getAsBoolean();
    }

    /** Waits for a limited time, unlike {@link Supervisor#start}. */
    public void awaitReady() {
        if (!Processes.await(START_LIMIT, this::isReady)) {
            throw failure("was not ready after %d seconds".formatted(START_LIMIT.toSeconds()));
        }
    }

    /** Runs a program that ends by itself, and fails unless its exit status is 0. */
    public void runToEnd() {
        runToEnd(() -> {});
    }

    /** The same, and runs {@code eachSecond} meanwhile. */
    public void runToEnd(Runnable eachSecond) {
        start();
        Process started = started();
        while (!Processes.await(Duration.ofSeconds(1), () -> !started.isAlive())) {
            eachSecond.run();
        }
        int status = started.exitValue();
        new PidFile(folder, name).delete();
        if (status != 0) {
            throw failure("failed with status " + status);
        }
    }

    public synchronized boolean isAlive() {
        return process != null && process.isAlive();
    }

    public long pid() {
        return started().pid();
    }

    /** Sends a signal such as {@code STOP} or {@code CONT}. */
    public void signal(String signal) {
        Processes.signal(started().toHandle(), signal);
    }

    /** Ends it as a crash would. */
    public void kill() {
        started().destroyForcibly().onExit().join();
    }

    public void stop() {
        if (isAlive()) {
            Processes.stop(name, started().toHandle());
            started().onExit().join();
        }
        new PidFile(folder, name).delete();
    }

    private synchronized Process started() {
        if (process == null) {
            throw new IllegalStateException(name + " was never started");
        }
        return process;
    }

    private LaunchFailure failure(String what) {
        try (InputStream in = Files.newInputStream(log())) {
            in.skipNBytes(Math.max(0, Files.size(log()) - TAIL_BYTES));
            String tail = new String(in.readAllBytes(), StandardCharsets.UTF_8);
            return new LaunchFailure("%s %s. The end of %s:%n%s".formatted(name, what, log(), tail));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
