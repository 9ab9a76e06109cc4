package dev.sluice.system.moving;

import dev.sluice.launcher.servers.EmbeddedPostgres;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.FreePorts;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.List;
import org.apache.commons.io.FileUtils;

/** A new database of another product. All tests share one server of each kind. */
record OldDatabase(Server server, String url, String user, Connection connection) implements AutoCloseable {
    static final String PASSWORD = "an old password";

    private static MariaDb mariaDb;
    private static MySql mySql;
    private static EmbeddedPostgres postgres;

    enum Server {
        MARIADB,
        MYSQL,
        POSTGRESQL
    }

    static synchronized OldDatabase on(Server server) throws IOException, SQLException {
        String name = Tenant.unique();
        if (server == Server.POSTGRESQL) {
            var database = postgres().database().sibling(name);
            return new OldDatabase(server, database.url().toString(), database.user(), database.connect());
        }
        if (server == Server.MYSQL) {
            mySql = mySql == null ? new MySql() : mySql;
            String place = "://127.0.0.1:%d/%s".formatted(mySql.port(), name);
            String jdbc = "jdbc:mariadb" + place + "?createDatabaseIfNotExist=true&allowPublicKeyRetrieval=true";
            return new OldDatabase(
                    server, "mysql" + place, "old", DriverManager.getConnection(jdbc, "writer", PASSWORD));
        }
        mariaDb = mariaDb == null ? new MariaDb() : mariaDb;
        String url = "mariadb://127.0.0.1:%d/%s".formatted(mariaDb.port(), name);
        return new OldDatabase(
                server,
                url,
                "old",
                DriverManager.getConnection("jdbc:" + url + "?createDatabaseIfNotExist=true", "old", PASSWORD));
    }

    /** Statements in MariaDB's spelling, separated by semicolons. */
    void run(String statements) throws SQLException {
        String sql = server != Server.POSTGRESQL
                ? statements
                : statements
                        .replace('`', '"')
                        .replace("varbinary(255)", "bytea")
                        .replace(" float", " real")
                        .replace("int auto_increment", "serial");
        try (Statement statement = connection.createStatement()) {
            for (String one : sql.split(";")) {
                if (!one.isBlank()) {
                    statement.execute(one);
                }
            }
        }
    }

    /** {@code into} is a table, perhaps with its columns. */
    void insert(String into, Object... values) throws SQLException {
        String marks = String.join(", ", Collections.nCopies(values.length, "?"));
        String table = server != Server.POSTGRESQL ? into : into.replace('`', '"');
        try (PreparedStatement insert =
                connection.prepareStatement("insert into " + table + " values (" + marks + ")")) {
            for (int i = 0; i < values.length; i++) {
                insert.setObject(i + 1, values[i]);
            }
            insert.execute();
        }
    }

    /** The options by which a command reads it. */
    List<String> options() {
        return List.of("--db", url, "--user", user);
    }

    /** As Perl's DBI names it. */
    String dsn() {
        return "DBI:mysql:database=%s;host=127.0.0.1;port=%d"
                .formatted(url.substring(url.lastIndexOf('/') + 1), mariaDb.port());
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }

    private static EmbeddedPostgres postgres() throws IOException {
        if (postgres == null) {
            Path folder = Path.of("target", "old-postgres").toAbsolutePath();
            FileUtils.deleteDirectory(folder.toFile());
            postgres = new EmbeddedPostgres(
                    Files.createDirectories(folder), Deployment.PROGRAMS, FreePorts.one(), PASSWORD);
            postgres.child().start();
            Runtime.getRuntime().addShutdownHook(new Thread(postgres.child()::stop));
            postgres.child().awaitReady();
        }
        return postgres;
    }
}
