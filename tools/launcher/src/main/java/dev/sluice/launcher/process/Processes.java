package dev.sluice.launcher.process;

import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/** Finds programs, and signals and waits for processes, where the JDK's API cannot. */
public final class Processes {
    private static final Duration STOP_LIMIT = Duration.ofSeconds(20);

    private Processes() {}

    public static boolean isInstalled(String program) {
        return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
    }

    public static boolean succeeds(String... command) {
        try {
            ProcessBuilder builder =
                    new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(Redirect.DISCARD);
            return builder.start().onExit().join().exitValue() == 0;
        } catch (IOException e) {
            return false;
        }
    }

    /** Unlike {@link ProcessHandle#isAlive}, false for a zombie: an ended process that its parent has not reaped. */
    public static boolean runs(ProcessHandle process) {
        try {
            String stat = Files.readString(Path.of("/proc", String.valueOf(process.pid()), "stat"));
            return process.isAlive() && !stat.substring(stat.lastIndexOf(')')).startsWith(") Z");
        } catch (IOException noProc) {
            return process.isAlive();
        }
    }

    public static void signal(ProcessHandle process, String signal) {
        if (process.isAlive()) {
            succeeds("sh", "-c", "kill -s \"$0\" \"$1\"", signal, String.valueOf(process.pid()));
        }
    }

    /** Asks the process to stop, and kills it if it does not. */
    public static void stop(String name, ProcessHandle process) {
        // On SIGTERM, PostgreSQL would wait for every client to leave.
        signal(process, name.equals("postgres") ? "INT" : "TERM");
        signal(process, "CONT");
        if (!await(STOP_LIMIT, () -> !runs(process))) {
            process.destroyForcibly();
            await(STOP_LIMIT, () -> !runs(process));
        }
    }

    /** Whether the condition came true in time. */
    public static boolean await(Duration limit, BooleanSupplier condition) {
        long deadline = System.nanoTime() + limit.toNanos();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - deadline > 0) {
                return false;
            }
            try {
                Thread.sleep(100);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new LaunchFailure("interrupted", e);
            }
        }
        return true;
    }
}
