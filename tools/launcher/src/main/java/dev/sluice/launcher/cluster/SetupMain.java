package dev.sluice.launcher.cluster;

import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.process.LaunchFailure;
import dev.sluice.launcher.servers.Broker;
import dev.sluice.launcher.servers.Database;
import java.util.List;
import java.util.Map;

/** The program of the image {@code sluice/setup}, which the Helm chart runs as its setup job and as its test. */
public final class SetupMain {
    private SetupMain() {}

    public static void main(String[] arguments) throws InterruptedException {
        Map<String, String> environment = System.getenv();
        try {
            switch (String.join(" ", arguments)) {
                case "create" -> create(environment);
                case "test" -> new SmokeTest(environment).run();
                default -> throw new LaunchFailure("the argument must be create or test");
            }
        } catch (LaunchFailure e) {
            System.err.println("sluice: " + e.getMessage());
            System.exit(1);
        }
    }

    /** Creates what is missing on the servers that the environment names. */
    private static void create(Map<String, String> environment) {
        if (environment.containsKey("SLUICE_DB_URL")) {
            Database server = Database.of(
                    environment.get("SLUICE_DB_URL"),
                    environment.getOrDefault("SLUICE_DB_USER", ""),
                    environment.getOrDefault("SLUICE_DB_PASSWORD", ""));
            for (Component service : Component.services()) {
                System.out.println("The database is there: " + server.sibling(service.database()));
            }
        }
        if (environment.containsKey(Broker.SERVERS)) {
            List<String> created = Broker.from(environment).createTopics();
            System.out.println(created.isEmpty() ? "All topics are there" : "Created " + String.join(", ", created));
        }
    }
}
