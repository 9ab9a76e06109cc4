package dev.sluice.system;

import dev.sluice.launcher.servers.Database;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** One statement on a connection of its own. */
public final class Queries {
    private Queries() {}

    /** The first column of each row, if the statement gives rows. */
    public static List<String> run(Database database, String sql) {
        try (Connection connection = database.connect();
                Statement statement = connection.createStatement()) {
            List<String> values = new ArrayList<>();
            statement.setEscapeProcessing(false);
            if (statement.execute(sql)) {
                ResultSet rows = statement.getResultSet();
                while (rows.next()) {
                    values.add(rows.getString(1));
                }
            }
            return values;
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    public static long number(Database database, String sql) {
        return Long.parseLong(run(database, sql).get(0));
    }
}
