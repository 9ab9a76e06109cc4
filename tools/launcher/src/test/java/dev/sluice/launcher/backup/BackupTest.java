package dev.sluice.launcher.backup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.launcher.process.Steps;
import dev.sluice.launcher.servers.EmbeddedPostgres;
import dev.sluice.launcher.up.DataFolder;
import dev.sluice.launcher.up.Recovery;
import java.io.IOException;
import java.lang.module.ModuleDescriptor.Version;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackupTest {
    private static final Version VERSION = Version.parse("0.3.0");
    private static final Path PROGRAMS = Path.of("target/programs");

    @TempDir
    Path temporary;

    private DataFolder data;
    private DataFolder empty;
    private Path file;

    /** Runs an action for each file that is copied. */
    private record EachFile(Runnable action) implements Steps {
        static final Steps SILENT = new EachFile(() -> {});

        @Override
        public void begin(String what, long size) {}

        @Override
        public void advance(long more) {
            action.run();
        }
    }

    @BeforeEach
    void makeData() throws IOException {
        data = new DataFolder(temporary.resolve("data"));
        empty = new DataFolder(temporary.resolve("restored"));
        file = temporary.resolve("backup.zip");
        byte[] table = new byte[100_000];
        new Random(1).nextBytes(table);
        Files.write(Files.createDirectories(data.postgresFolder()).resolve("table"), table);
        Files.writeString(
                Files.createDirectories(data.edgeFolder().resolve("held")).resolve("1.held"), "mail");
        Files.writeString(
                data.path().resolve(DataFolder.SECRETS),
                "{\"adminKey\":\"a.b\",\"masterKey\":\"stored\",\"edgeToken\":\"t\",\"databasePassword\":\"p\"}");
    }

    @Test
    void aServerThatWritesAndRecyclesItsLogDuringTheCopyIsRestoredToOneMoment() throws Exception {
        EmbeddedPostgres source = started(temporary.resolve("source"));
        int[] copied = {0};
        try (Connection connection = source.database().connect();
                Statement sql = connection.createStatement()) {
            sql.execute("create table one (n int); create table other (n int)");
            Steps writing = new EachFile(() -> {
                if (++copied[0] % 100 == 0) {
                    execute(sql, "insert into one values (1); insert into other values (1)");
                    execute(sql, "select pg_switch_wal(); checkpoint");
                }
            });
            try (BackupWriter backup = new BackupWriter(temporary.resolve("source"), file, writing)) {
                new PostgresCopy(temporary.resolve("source/postgres"), backup)
                        .ofRunningServer(EmbeddedPostgres.runningIn(temporary.resolve("source"), "p"));
                backup.finish();
            }
        } finally {
            source.child().stop();
        }
        try (BackupReader backup = new BackupReader(file)) {
            backup.unpackInto(empty.path(), EachFile.SILENT);
        }
        EmbeddedPostgres.takeOver(empty.postgresFolder());

        EmbeddedPostgres restored = started(empty.path());
        try (Connection connection = restored.database().connect();
                ResultSet counts = connection
                        .createStatement()
                        .executeQuery("select (select count(*) from one), (select count(*) from other)")) {
            counts.next();
            // The last write may have come while the log was copied, which is after that moment.
            assertThat(counts.getInt(1))
                    .isGreaterThan(5)
                    .isGreaterThanOrEqualTo(copied[0] / 100 - 1)
                    .isEqualTo(counts.getInt(2));
        } finally {
            restored.child().stop();
        }
    }

    @Test
    void aStoppedSluicesBackupIsPrivateAndHasItsHeldMailAndTheMasterKeyOfTheEnvironment() throws IOException {
        backUp(Map.of("SLUICE_MASTER_KEY", "given"));

        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
        try (ZipFile zip = new ZipFile(file.toFile())) {
            assertThat(zip.getInputStream(zip.getEntry("edge/held/1.held"))).hasContent("mail");
            assertThat(new String(
                            zip.getInputStream(zip.getEntry("secrets.json")).readAllBytes()))
                    .contains("given");
            assertThat(zip.getEntry("postgres/table").getSize()).isEqualTo(100_000);
        }
    }

    @Test
    void aBackupIsRefusedWithoutTheMasterKeyThatSluiceStartedWith() throws IOException {
        Files.writeString(
                Files.createDirectory(data.path().resolve("run")).resolve("master-key-hash.json"), "\"another\"");

        assertThatThrownBy(() -> backUp(Map.of())).hasMessageContaining("Set SLUICE_MASTER_KEY");
        assertThat(file).doesNotExist();
    }

    @Test
    void aBackupReplacesNoFileAndRefusesAnExternalDatabase() throws IOException {
        assertThatThrownBy(() -> backUp(Map.of("SLUICE_DB_URL", "postgresql://db/x")))
                .hasMessageContaining("your own PostgreSQL");
        Files.writeString(file, "older");

        assertThatThrownBy(() -> backUp(Map.of())).hasMessageContaining("exists");
        assertThat(file).hasContent("older");
    }

    @Test
    void aBackupThatFailsLeavesNoFile() {
        Steps failing = new EachFile(() -> {
            throw new IllegalStateException("the disk is full");
        });

        assertThatThrownBy(() -> new Backup(data, Map.of(), VERSION, failing).writeTo(file))
                .hasMessage("the disk is full");
        assertThat(temporary.toFile().list()).containsExactly("data");
    }

    @Test
    void aChangedByteFailsTheRestoreAndLeavesTheFolderEmpty() throws IOException {
        backUpAnd(bytes -> bytes[bytes.length / 2] ^= 1);

        assertThatThrownBy(() -> restore(empty, VERSION)).hasMessageContaining("is damaged at postgres/table");
        assertThat(empty.path().toFile().list()).containsExactly("lock");
    }

    @Test
    void aCutFileAndANewerReleasesAreRefusedBeforeAnyChange() throws IOException {
        backUp(Map.of());
        assertThatThrownBy(() -> restore(empty, Version.parse("0.2.0"))).hasMessageContaining("is from Sluice 0.3.0");
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 50_000));

        assertThatThrownBy(() -> restore(empty, VERSION)).hasMessageContaining("its end is missing");
        assertThat(empty.path()).doesNotExist();
    }

    @Test
    void aFolderWithDataIsRestoredIntoOnlyIfItIsFromAnInterruptedRestore() throws IOException {
        backUpAnd(bytes -> bytes[bytes.length / 2] ^= 1);
        assertThatThrownBy(() -> restore(data, VERSION)).hasMessageContaining("is not empty");
        assertThat(data.postgresFolder()).isNotEmptyDirectory();

        Files.createFile(data.restoreMarker());
        assertThatThrownBy(data::requireData).hasMessageContaining("has not ended");
        assertThatThrownBy(() -> restore(data, VERSION)).hasMessageContaining("is damaged");
    }

    private void backUp(Map<String, String> environment) throws IOException {
        new Backup(data, environment, VERSION, EachFile.SILENT).writeTo(file);
    }

    private void backUpAnd(Consumer<byte[]> damage) throws IOException {
        backUp(Map.of());
        byte[] bytes = Files.readAllBytes(file);
        damage.accept(bytes);
        Files.write(file, bytes);
    }

    private void restore(DataFolder folder, Version version) throws IOException {
        new Restore(new Recovery(folder, 20_500, EachFile.SILENT), Map.of(), version).from(file);
    }

    private static EmbeddedPostgres started(Path folder) throws IOException {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        EmbeddedPostgres postgres = new EmbeddedPostgres(folder, PROGRAMS, port, "p");
        postgres.child().start();
        postgres.child().awaitReady();
        return postgres;
    }

    private static void execute(Statement sql, String statement) {
        try {
            sql.execute(statement);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }
}
