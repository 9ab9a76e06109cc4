package dev.sluice.launcher.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.launcher.process.LaunchFailure;
import dev.sluice.launcher.servers.Database;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Set;

/** Copies the embedded PostgreSQL's files. The embedded build has neither pg_dump nor pg_basebackup. */
record PostgresCopy(Path data, BackupWriter backup) {
    private static final String STEP = "Copying the databases' files";

    /** Folders whose contents are of use only to the server that wrote them. */
    private static final Set<String> TRANSIENT = Set.of(
            "pg_dynshmem", "pg_notify", "pg_replslot", "pg_serial", "pg_snapshots", "pg_stat_tmp", "pg_subtrans");

    void ofStoppedServer() throws IOException {
        backup.addAll(
                STEP, files().stream().filter(file -> !isProcessState(file)).toList());
    }

    /**
     * PostgreSQL's low-level base backup, which restores all databases to one moment: that of step 3.
     *
     * <ol>
     *   <li>A temporary replication slot keeps the write-ahead log from being recycled until the connection closes.
     *   <li>The files are copied while they change.
     *   <li>Ending the backup gives the label, which tells recovery where in the log to begin.
     *   <li>The log from there to the end is copied. Replaying it repairs whatever step 2 read half-written.
     * </ol>
     */
    void ofRunningServer(Database server) throws IOException {
        try (Connection connection = server.connect();
                Statement sql = connection.createStatement()) {
            sql.execute("select pg_create_physical_replication_slot('backup_' || pg_backend_pid(), true, true)");
            sql.execute("select pg_backup_start('sluice backup', true)");
            backup.addAll(
                    STEP,
                    files().stream()
                            .filter(file -> !isProcessState(file) && !isBelow(file, TRANSIENT))
                            .filter(file -> !isBelow(file, Set.of("pg_wal")))
                            .toList());
            try (ResultSet end = sql.executeQuery("select labelfile, substring(labelfile from 'file ([0-9A-F]{24})'),"
                    + " pg_walfile_name(lsn) from pg_backup_stop(false)")) {
                end.next();
                backup.add("postgres/backup_label", end.getString(1).getBytes(UTF_8));
                backup.addAll("Copying the write-ahead log's files", log(end.getString(2), end.getString(3)));
            }
            // Had the connection broken, its slot would be gone, and with it perhaps a part of the log.
            sql.execute("select 1");
        } catch (SQLException e) {
            throw new LaunchFailure("cannot back up PostgreSQL at %s: %s".formatted(server, e.getMessage()), e);
        }
    }

    private List<Path> files() throws IOException {
        return ChangingFolder.list(data);
    }

    private List<Path> log(String first, String last) throws IOException {
        return ChangingFolder.list(data.resolve("pg_wal")).stream()
                .filter(file -> {
                    String name = file.getFileName().toString();
                    return name.matches("[0-9A-F]{24}") && name.compareTo(first) >= 0 && name.compareTo(last) <= 0;
                })
                .toList();
    }

    private boolean isBelow(Path file, Set<String> folders) {
        Path inside = data.relativize(file);
        return inside.getNameCount() > 1 && folders.contains(inside.getName(0).toString());
    }

    private boolean isProcessState(Path file) {
        String name = data.relativize(file).toString();
        return name.startsWith("postmaster.") || name.contains("pgsql_tmp") || name.contains("pg_internal.init");
    }
}
