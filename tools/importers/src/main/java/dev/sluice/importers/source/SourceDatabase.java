package dev.sluice.importers.source;

import dev.sluice.command.terminal.CommandFailure;
import dev.sluice.command.terminal.Progress;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** Another product's database, on MariaDB, MySQL or PostgreSQL. It is only ever read. */
public final class SourceDatabase {
    private static final Pattern URL =
            Pattern.compile("(?:jdbc:)?(mariadb|mysql|postgres|postgresql)://([^/@?]+/[^/?]+)(\\?.*)?");
    private static final int CONNECT_SECONDS = 10;
    private static final int SILENCE_SECONDS = 300;

    @Option(
            names = "--db",
            required = true,
            paramLabel = "URL",
            description = "mariadb://HOST:PORT/DATABASE or postgresql://HOST:PORT/DATABASE.")
    private String url = "";

    @Option(names = "--user", required = true, paramLabel = "NAME", description = "A login that may read it.")
    private String user = "";

    @Mixin
    private Password password = new Password();

    /** Reads some tables. */
    public interface Reading<T> {
        T from(Tables tables) throws SQLException;
    }

    /** For a command that can do without a database. */
    public static final class MayBeLeftOut implements IModelTransformer {
        @Override
        public CommandSpec transform(CommandSpec command) {
            for (String name : List.of("--db", "--user")) {
                OptionSpec option = command.findOption(name);
                command.remove(option)
                        .addOption(option.toBuilder().required(false).build());
            }
            return command;
        }
    }

    public boolean isNamed() {
        return !url.isEmpty() || !user.isEmpty();
    }

    /** In one transaction, so that the tables agree with each other. */
    public <T> T read(Progress progress, Reading<T> reading) throws IOException {
        Matcher parts = URL.matcher(url.strip());
        if (!parts.matches() || url.matches("(?i).*[?&]password=.*")) {
            throw new CommandFailure(("--db must be mariadb://HOST:PORT/DATABASE or postgresql://HOST:PORT/DATABASE. "
                            + "The login goes in --user, and its password in --password-file or %s.")
                    .formatted(Password.VARIABLE));
        }
        boolean postgres = parts.group(1).startsWith("postgres");
        String jdbc = (postgres ? "jdbc:postgresql://" : "jdbc:mariadb://")
                + url.strip().substring(parts.start(2));
        progress.step("Connecting to " + parts.group(2));
        try (Connection connection = DriverManager.getConnection(jdbc, settings(postgres))) {
            connection.setReadOnly(true);
            connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
            connection.setAutoCommit(false);
            return reading.from(new Tables(connection, progress));
        } catch (SQLException e) {
            throw new CommandFailure(
                    "cannot read %s, so nothing was sent: %s"
                            .formatted(
                                    parts.group(2),
                                    String.valueOf(e.getMessage()).replaceAll("\\s+", " ")),
                    e);
        }
    }

    private Properties settings(boolean postgres) throws IOException {
        int perSecond = postgres ? 1 : 1000;
        Properties settings = new Properties();
        settings.setProperty("user", user);
        settings.setProperty("password", password.read());
        settings.setProperty("connectTimeout", String.valueOf(CONNECT_SECONDS * perSecond));
        settings.setProperty("socketTimeout", String.valueOf(SILENCE_SECONDS * perSecond));
        if (!postgres) {
            // With it, a server could ask for any file of this machine.
            settings.setProperty("allowLocalInfile", "false");
            // Without TLS, MySQL's default login encrypts the password with a key that the server must be asked for.
            settings.setProperty("allowPublicKeyRetrieval", "true");
        }
        return settings;
    }
}
