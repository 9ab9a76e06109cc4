package dev.sluice.system.faults;

import static dev.sluice.testkit.Eventually.patiently;

import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.servers.Database;
import dev.sluice.system.Queries;
import dev.sluice.testkit.Running;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/**
 * Freezes a relay's leader at the worst moment, when it has been sent outbox rows and has not passed them to Kafka. It
 * wakes after another replica has sent those rows and newer ones for the same keys.
 */
final class PausedLeader {
    private static final String RELAYS =
            "from pg_stat_activity where datname = current_database() and application_name = 'sluice-relay'";
    private static final String LEADER = "select usename " + RELAYS
            + " and pid in (select pid from pg_locks where locktype = 'advisory' and granted and classid = 0 and objid = 0)";
    private static final String WAITING = "select count(*) " + RELAYS + " and wait_event_type = 'Lock'";
    private static final String READING = WAITING + " and query not like 'delete%'";

    private final Cluster cluster;
    private final Load load;
    private final Component service;
    private final Database database;

    PausedLeader(Cluster cluster, Load load, Component service) {
        this.cluster = cluster;
        this.load = load;
        this.service = service;
        this.database = cluster.deployment.database(service);
    }

    /** Says whether the leader was caught with rows in hand. It is not if its lock lapses first. */
    boolean run() throws SQLException {
        List<String> leading = patiently().until(this::leaders, leaders -> leaders.size() == 1);
        int number = leading.contains(Cluster.SECOND) ? 1 : 0;
        Running leader = cluster.replica(service, number);
        leader.pause();
        load.start(1 - number);
        patiently().until(() -> cluster.unsent(service) >= 6 || !leaders().equals(leading));
        boolean caught = letItRead(leader, leading);

        patiently().until(this::leaders, leaders -> leaders.size() == 1 && !leaders.equals(leading));
        load.awaitAcknowledged(10);
        load.stop();
        patiently().until(() -> Component.publishers().stream().allMatch(each -> cluster.unsent(each) == 0));
        leader.resume();
        // It opens a new session only after it has tried to send what it held.
        patiently().until(() -> Queries.number(database, "select count(*) " + RELAYS) == 2);
        return caught;
    }

    private boolean letItRead(Running leader, List<String> leading) throws SQLException {
        try (Connection blocker = database.connect()) {
            blocker.setAutoCommit(false);
            blocker.createStatement().execute("lock table outbox");
            leader.resume();
            patiently().until(() -> Queries.number(database, WAITING) > 0);
            boolean caught = Queries.number(database, READING) > 0 && leaders().equals(leading);
            leader.pause();
            blocker.commit();
            return caught;
        }
    }

    private List<String> leaders() {
        return Queries.run(database, LEADER);
    }
}
