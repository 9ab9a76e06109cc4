package dev.sluice.launcher.process;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** {@code run/NAME.pid}. {@code NAME.started} holds the process's start time, because the system reuses pids. */
public record PidFile(Path folder, String name) {
    private static final String SUFFIX = ".pid";

    public static List<PidFile> allIn(Path folder) throws IOException {
        Files.createDirectories(folder.resolve("run"));
        try (Stream<Path> files = Files.list(folder.resolve("run"))) {
            return files.map(file -> file.getFileName().toString())
                    .filter(file -> file.endsWith(SUFFIX))
                    .map(file -> new PidFile(folder, file.substring(0, file.length() - SUFFIX.length())))
                    .toList();
        }
    }

    void write(ProcessHandle process) throws IOException {
        Files.createDirectories(folder.resolve("run"));
        Files.writeString(file(".started"), startOf(process) + "\n");
        Files.writeString(file(SUFFIX), process.pid() + "\n");
    }

    /** The process that this file was written for, if it still runs. */
    public Optional<ProcessHandle> running() {
        try {
            long started = Long.parseLong(Files.readString(file(".started")).strip());
            return ProcessHandle.of(
                            Long.parseLong(Files.readString(file(SUFFIX)).strip()))
                    // The start time derives from the boot time, which the system reports in whole seconds.
                    .filter(process -> Processes.runs(process) && Math.abs(startOf(process) - started) <= 2000);
        } catch (IOException | NumberFormatException e) {
            return Optional.empty();
        }
    }

    public void delete() {
        try {
            Files.deleteIfExists(file(SUFFIX));
            Files.deleteIfExists(file(".started"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Path file(String suffix) {
        return folder.resolve("run").resolve(name + suffix);
    }

    private static long startOf(ProcessHandle process) {
        return process.info().startInstant().orElse(Instant.EPOCH).toEpochMilli();
    }
}
