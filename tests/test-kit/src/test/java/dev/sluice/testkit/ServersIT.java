package dev.sluice.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.servers.Database;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ServersIT {
    @AutoClose
    private static final Deployment DEPLOYMENT = Deployment.isolated("a folder, with spaces");

    @Test
    void postgresIsDurableAndNeedsItsPassword() throws SQLException {
        Database database = DEPLOYMENT.servers().freshDatabase();
        assertThat(first(database, "select current_setting('fsync') || current_setting('synchronous_commit')"))
                .isEqualTo("onon");
        assertThat(new Database(database.url(), database.user(), "wrong").answers())
                .isFalse();
    }

    @Test
    void postgresStartsAgainWhenItsLockFileNamesAnotherProcess() throws Exception {
        Database database = DEPLOYMENT.servers().freshDatabase();
        Child postgres = DEPLOYMENT.servers().process("postgres");
        postgres.stop();
        long other = DEPLOYMENT.servers().process("kafka").pid();
        Files.writeString(DEPLOYMENT.folder().resolve("postgres/postmaster.pid"), other + "\n");
        postgres.start();
        postgres.awaitReady();
        assertThat(first(database, "select 1")).isEqualTo("1");
    }

    @Test
    void aTopicReadsAsCompactionWouldLeaveIt() {
        Topic topic = DEPLOYMENT.topic(Topics.EFFECTIVE);
        topic.send(0, "a", "1");
        topic.send(0, "b", "2");
        topic.send(0, "a", null);
        assertThat(topic.records()).hasSize(3);
        assertThat(topic.latest()).isEqualTo(Map.of("b", "2"));
    }

    private static String first(Database database, String query) throws SQLException {
        try (Connection connection = database.connect();
                ResultSet rows = connection.createStatement().executeQuery(query)) {
            rows.next();
            return rows.getString(1);
        }
    }
}
