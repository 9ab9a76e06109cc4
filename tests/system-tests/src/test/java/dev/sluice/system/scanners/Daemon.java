package dev.sluice.system.scanners;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.process.Probes;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.FreePorts;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A private instance of a mail server or a database, on loopback. Its folder is outside the checkout, where its own user can reach it. */
public abstract class Daemon implements AutoCloseable {
    protected final int port = FreePorts.one();
    protected final Path folder;
    private final String name;
    private @Nullable Child child;

    protected Daemon(String name) throws IOException {
        this.name = name + "-" + port;
        folder = Files.createTempDirectory("sluice-" + name);
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    }

    /** A file of deploy/scanners, with this test's ports and paths in place of the usual ones. */
    static String shipped(String file, Map<String, ?> replacements) throws IOException {
        String text =
                Files.readString(Deployment.ROOT.resolve("deploy/scanners").resolve(file));
        for (Map.Entry<String, ?> each : replacements.entrySet()) {
            assertThat(text).contains(each.getKey());
            text = text.replace(each.getKey(), each.getValue().toString());
        }
        return text;
    }

    protected final Path write(String file, String text) throws IOException {
        Files.createDirectories(folder.resolve(file).getParent());
        return Files.writeString(folder.resolve(file), text);
    }

    protected final Path openFolder(String file) throws IOException {
        return Files.setPosixFilePermissions(
                Files.createDirectories(folder.resolve(file)), PosixFilePermissions.fromString("rwxrwxrwx"));
    }

    /** Sends a signal to the server and to all its workers. */
    public final void signalAll(String signal) throws IOException {
        ProcessHandle server =
                ProcessHandle.of(Objects.requireNonNull(child).pid()).orElseThrow();
        for (ProcessHandle each :
                Stream.concat(Stream.of(server), server.descendants()).toList()) {
            Program.run(Map.of(), List.of("kill", "-" + signal, String.valueOf(each.pid())));
        }
    }

    /** Its log goes to target/mail-servers/logs. */
    protected final void start(String... command) {
        start(new Child(
                name,
                Path.of("target", "mail-servers"),
                new Child.Program(
                        List.of(command),
                        Map.of("PATH", "/usr/sbin:/usr/bin:/sbin:/bin"),
                        () -> {},
                        () -> Probes.accepts(port))));
    }

    protected final void startRspamd(Path config, Path state) {
        start(Debian13.command(
                "/usr/bin/rspamd",
                "-f",
                "-u",
                "nobody",
                "-g",
                "nogroup",
                "-c",
                config.toString(),
                "--var=DBDIR=" + state,
                "--var=RUNDIR=" + state,
                "--var=LOCAL_CONFDIR=" + folder));
    }

    protected final void start(Child server) {
        child = server;
        child.start();
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
        child.awaitReady();
    }

    @Override
    public void close() {
        if (child != null) {
            child.stop();
        }
        // Commons IO opens each file before it deletes it, and so hangs on Dovecot's pipes.
        try (Stream<Path> files = Files.exists(folder) ? Files.walk(folder.toRealPath()) : Stream.empty()) {
            files.sorted(Comparator.reverseOrder())
                    .forEach(file -> file.toFile().delete());
            Files.deleteIfExists(folder);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
