package dev.sluice.launcher.servers;

import dev.sluice.launcher.process.LaunchFailure;
import java.net.URI;
import java.net.URISyntaxException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import org.postgresql.PGConnection;

/** One PostgreSQL database, and a login to it. */
public record Database(URI url, String user, String password) {
    public static Database of(String url, String user, String password) {
        String form = "SLUICE_DB_URL must be postgresql://HOST:PORT/DATABASE, with the login in SLUICE_DB_USER and "
                + "SLUICE_DB_PASSWORD";
        try {
            URI parsed = new URI(url.strip().replaceFirst("^(jdbc:)?postgres(ql)?:", "postgresql:"));
            if (!"postgresql".equals(parsed.getScheme())
                    || parsed.getRawAuthority() == null
                    || parsed.getRawAuthority().contains("@")
                    || parsed.getPath().length() < 2) {
                throw new LaunchFailure(form);
            }
            return new Database(parsed, user, password);
        } catch (URISyntaxException e) {
            throw new LaunchFailure(form, e);
        }
    }

    public Connection connect() throws SQLException {
        return DriverManager.getConnection("jdbc:" + url, user, password);
    }

    public boolean answers() {
        try (Connection connection = connect()) {
            return connection.isValid(5);
        } catch (SQLException e) {
            return false;
        }
    }

    /** Another database on the same server, created if it is missing. */
    public Database sibling(String name) {
        try (Connection connection = connect();
                PreparedStatement find = connection.prepareStatement("select from pg_database where datname = ?");
                Statement create = connection.createStatement()) {
            find.setString(1, name);
            try (ResultSet found = find.executeQuery()) {
                if (!found.next()) {
                    String quoted = connection.unwrap(PGConnection.class).escapeIdentifier(name);
                    create.execute("create database " + quoted + " template template0 encoding 'UTF8'");
                }
            }
        } catch (SQLException e) {
            throw new LaunchFailure("cannot set up the database %s at %s: %s".formatted(name, this, e.getMessage()), e);
        }
        String query = url.getRawQuery() == null ? "" : "?" + url.getRawQuery();
        return new Database(url.resolve("/" + name + query), user, password);
    }

    public Map<String, String> environment() {
        return Map.of("SLUICE_DB_URL", url.toString(), "SLUICE_DB_USER", user, "SLUICE_DB_PASSWORD", password);
    }

    @Override
    public String toString() {
        return url.getRawAuthority() + url.getRawPath();
    }
}
