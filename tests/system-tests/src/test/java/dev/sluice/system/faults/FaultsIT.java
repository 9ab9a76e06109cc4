package dev.sluice.system.faults;

import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.launcher.process.Component;
import dev.sluice.testkit.Tenant;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.parallel.Isolated;

/**
 * Clients write through all three APIs while things break, and after each fault everything must agree with the model.
 * The properties {@code faults.seed}, {@code faults.rounds} and {@code faults.only} (a regular expression) vary it.
 */
@Tag("faults")
@Isolated
class FaultsIT {
    private final long seed = Long.getLong("faults.seed", 1);
    private final Random random = new Random(seed);

    @AutoClose
    private final Cluster cluster = new Cluster();

    @Test
    void noAcknowledgedWriteIsLost() throws Throwable {
        cluster.start();
        List<Tenant> tenants = List.of(cluster.tenantIn(0), cluster.tenantIn(1));
        Load load = new Load(clients(tenants));
        cluster.caller(0).awaitLive(tenants.get(0).add("blacklist", "always@spam.example"));
        Map<String, String> blocked = Map.of("recipient", tenants.get(0).ann(), "sender", "always@spam.example");
        eventually(() -> assertThat(List.of(cluster.edge(0), cluster.edge(1)))
                .allMatch(edge -> edge.outcome(blocked).equals("spam block_entry")));
        try (EdgeWatch watch = new EdgeWatch(List.of(cluster.edge(0), cluster.edge(1)), blocked)) {
            Faults faults = new Faults(cluster, load, watch, random);
            List<String> schedule = schedule(faults.all().keySet().stream().toList());
            for (String fault : schedule) {
                survive(fault, faults.all().get(fault), load);
                watch.answers();
            }
            cluster.assertAgreesWith(cells(load.attempts()));
            // The input topics alone must give the same state.
            cluster.deployment.run(Component.PROJECTION, "rebuild");
            cluster.caller(0).awaitLive(tenants.get(0).add("blacklist", "last@spam.example"));
            cluster.assertAgreesWith(cells(load.attempts()));
            report(schedule, load, faults, watch.answers());
            // One leader's lock may lapse too early. If none is caught, these faults no longer test the fencing.
            if (faults.leadersCaught().size() > 1) {
                assertThat(faults.leadersCaught())
                        .as("leaders frozen with rows in hand")
                        .contains(true);
            }
        }
    }

    private void survive(String name, Executable fault, Load load) throws Throwable {
        int before = load.attempts().size();
        long began = System.nanoTime();
        System.out.println("Fault: " + name);
        try {
            fault.execute();
        } finally {
            load.stop();
        }
        List<Load.Attempt> made =
                load.attempts().subList(before, load.attempts().size());
        cluster.assertAgreesWith(cells(made));
        System.out.printf(
                "  survived: %d of %d writes acknowledged, the slowest answer in %d ms, %d s%n",
                made.stream()
                        .filter(attempt -> attempt.answer() == Cell.Answer.ACKNOWLEDGED)
                        .count(),
                made.size(),
                made.stream()
                        .mapToLong(attempt -> attempt.took().toMillis())
                        .max()
                        .orElse(0),
                Duration.ofNanos(System.nanoTime() - began).toSeconds());
    }

    /** Each tenant has a client on each replica. */
    private List<Client> clients(List<Tenant> tenants) {
        List<Client> clients = new ArrayList<>();
        for (int number = 0; number < 4; number++) {
            Tenant tenant = tenants.get(number / 2);
            String shared = switch (number) {
                case 0 -> "/accounts/" + tenant.accountId();
                case 3 -> "/domains/" + tenant.domainId();
                default -> null;
            };
            clients.add(new Client("c" + number, tenant, cluster.caller(number % 2), random.nextLong(), shared));
        }
        return clients;
    }

    private List<String> schedule(List<String> names) {
        List<String> round = new ArrayList<>(names);
        round.removeIf(name -> !name.matches(".*(" + System.getProperty("faults.only", "") + ").*"));
        List<String> schedule = new ArrayList<>();
        for (int left = Integer.getInteger("faults.rounds", 1); left > 0; left--) {
            Collections.shuffle(round, random);
            schedule.addAll(round);
        }
        assertThat(schedule).as("faults to inject").isNotEmpty();
        return schedule;
    }

    private static List<Cell> cells(List<Load.Attempt> attempts) {
        return attempts.stream().map(Load.Attempt::cell).distinct().toList();
    }

    private void report(List<String> schedule, Load load, Faults faults, long edgeAnswers) {
        System.out.printf(
                "Seed %d: %d faults survived; writes %s; leaders frozen with rows in hand %d; slowest 503 of an outage %d ms;"
                        + " edge answers meanwhile %d%n",
                seed,
                schedule.size(),
                load.attempts().stream()
                        .collect(Collectors.groupingBy(Load.Attempt::answer, TreeMap::new, Collectors.counting())),
                Collections.frequency(faults.leadersCaught(), true),
                faults.refusals().stream()
                        .max(Comparator.naturalOrder())
                        .orElse(Duration.ZERO)
                        .toMillis(),
                edgeAnswers);
    }
}
