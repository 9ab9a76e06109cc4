package dev.sluice.launcher.servers;

import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.process.LaunchFailure;
import dev.sluice.launcher.process.Probes;
import dev.sluice.launcher.process.Processes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.commons.io.file.PathUtils;

/** A durable PostgreSQL on loopback, with its data in {@code FOLDER/postgres}. */
public final class EmbeddedPostgres {
    private static final String USER = "sluice";
    private static final String NOBODY = "65534";
    private static final int PORT_LINE = 3;

    private final Path folder;
    private final Path data;
    private final Path bin;
    private final List<String> nonRootPrefix = nonRootPrefix();
    private final Database database;
    private final Child child;

    /** Creates the data if there is none. The server's programs are unpacked into {@code cache}. */
    public EmbeddedPostgres(Path folder, Path cache, int port, String password) throws IOException {
        this.folder = folder.toAbsolutePath();
        this.data = this.folder.resolve("postgres");
        this.bin = PostgresBinaries.unpackInto(cache.toAbsolutePath());
        this.database = databaseAt(port, password);
        if (!Files.exists(data)) {
            initialize(password);
        }
        List<String> arguments = new ArrayList<>(List.of("-D", data.toString(), "-p", String.valueOf(port)));
        for (String setting : List.of(
                "listen_addresses=" + Probes.LOOPBACK,
                "unix_socket_directories=",
                "fsync=on",
                "synchronous_commit=on",
                "max_connections=300",
                "log_checkpoints=off",
                "jit=off")) {
            arguments.addAll(List.of("-c", setting));
        }
        this.child = child("postgres", arguments, this::removeStaleLock, database::answers);
    }

    /** The server that another process runs in a folder. */
    public static Database runningIn(Path folder, String password) throws IOException {
        Path lock = folder.resolve("postgres/postmaster.pid");
        List<String> lines = Files.exists(lock) ? Files.readAllLines(lock) : List.of();
        if (lines.size() <= PORT_LINE) {
            throw new LaunchFailure(
                    "Sluice runs on %s, but its embedded PostgreSQL does not. Wait for it, or stop Sluice."
                            .formatted(folder));
        }
        return databaseAt(Integer.parseInt(lines.get(PORT_LINE).strip()), password);
    }

    /** Gives files in the data folder to the user that the server runs as, where that is not this process's. */
    public static void takeOver(Path files) {
        if (nonRootPrefix().contains("setpriv")) {
            Processes.succeeds("chown", "-R", NOBODY, files.toString());
            Processes.succeeds("chmod", "o+x", String.valueOf(files.getParent()));
        }
    }

    private static Database databaseAt(int port, String password) {
        return Database.of("postgresql://%s:%d/postgres".formatted(Probes.LOOPBACK, port), USER, password);
    }

    public Child child() {
        return child;
    }

    public Database database() {
        return database;
    }

    /** Works in another folder and renames, so that an interrupted first start leaves no half-made data. */
    private void initialize(String password) throws IOException {
        Path work = folder.resolve("postgres.new");
        if (Files.exists(work)) {
            PathUtils.deleteDirectory(work);
        }
        Files.createDirectories(folder);
        Files.createDirectory(work, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        Path secret = Files.writeString(work.resolve("password"), password);
        takeOver(work);
        List<String> arguments = List.of(
                "--pgdata=" + work.resolve("data"),
                "--username=" + USER,
                "--pwfile=" + secret,
                "--auth=scram-sha-256",
                "--encoding=UTF8",
                "--locale=C");
        child("initdb", arguments, () -> {}, () -> true).runToEnd();
        Files.move(work.resolve("data"), data);
        PathUtils.deleteDirectory(work);
    }

    private Child child(String program, List<String> arguments, Runnable prepare, BooleanSupplier ready) {
        List<String> command = new ArrayList<>(nonRootPrefix);
        command.add(bin.resolve(program).toString());
        command.addAll(arguments);
        Map<String, String> environment = Map.of("PATH", System.getenv().getOrDefault("PATH", ""), "LC_ALL", "C");
        return new Child(program, folder, new Child.Program(command, environment, prepare, ready));
    }

    /** PostgreSQL refuses to run as root. In a user namespace it does not see root, and no file needs a new owner. */
    private static List<String> nonRootPrefix() {
        if (!Processes.succeeds("sh", "-c", "[ \"$(id -u)\" = 0 ]")) {
            return List.of();
        }
        if (Processes.succeeds("unshare", "-U", "true")) {
            return List.of("unshare", "-U");
        }
        if (Processes.isInstalled("setpriv")) {
            return List.of("setpriv", "--reuid=" + NOBODY, "--regid=" + NOBODY, "--clear-groups");
        }
        throw new LaunchFailure("PostgreSQL does not run as root. Run as an ordinary user, or install util-linux.");
    }

    /** PostgreSQL will not start while any process, even a zombie, has the pid that is in its lock file. */
    private void removeStaleLock() {
        Path lock = data.resolve("postmaster.pid");
        try {
            if (Files.exists(lock) && holderOf(lock).isEmpty()) {
                Files.delete(lock);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Optional<ProcessHandle> holderOf(Path lock) throws IOException {
        return Files.readString(lock)
                .lines()
                .findFirst()
                .filter(line -> line.matches("\\d{1,18}"))
                .flatMap(pid -> ProcessHandle.of(Long.parseLong(pid)))
                .filter(Processes::runs)
                .filter(process -> process.info().commandLine().orElse("").contains("bin/postgres"));
    }
}
