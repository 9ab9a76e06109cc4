package dev.sluice.system.benchmark;

import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.process.Component;
import dev.sluice.system.benchmark.report.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** What each process and store takes up: the figures that sizing starts from. */
final class Footprint {
    private Footprint() {}

    static void disk(Site site, Stage full, Report report) throws SQLException, IOException {
        String titles = "On disk, with " + full.size() + " | MB";
        for (Component service : Component.services()) {
            try (Connection database = site.deployment.database(service).connect();
                    Statement statement = database.createStatement();
                    ResultSet size = statement.executeQuery("select pg_database_size(current_database())")) {
                size.next();
                report.row(titles, "the database of `" + service.module() + "`", size.getLong(1) / 1e6);
            }
        }
        try (Stream<Path> files = Files.walk(site.deployment.folder().resolve("kafka"))) {
            report.row(
                    titles,
                    "Kafka's topics, one copy",
                    files.filter(file -> file.toString().endsWith(".log"))
                                    .mapToLong(file -> file.toFile().length())
                                    .sum()
                            / 1e6);
        }
        report.row(titles, "an edge node's snapshot", Files.size(full.snapshot()) / 1e6);
    }

    /** The CPU is that of ten seconds at 50 writes a second, each of which passes {@code domain-spam-service}. */
    static void processes(Site site, Stage full, Report report) throws IOException {
        List<Child> children = new ArrayList<>();
        Arrays.stream(Component.values())
                .forEach(component ->
                        children.add(site.deployment.process(component).child()));
        children.add(site.deployment.servers().process("kafka"));
        List<Duration> before = children.stream().map(Footprint::cpu).toList();
        long began = System.nanoTime();
        Writes.delays(
                site,
                full.tenants().mailboxes().subList(0, 100),
                Propagation.PER_SECOND,
                Writes.during(Duration.ofSeconds(10)));
        double seconds = Clock.secondsSince(began);
        for (int n = 0; n < children.size(); n++) {
            Child child = children.get(n);
            report.row(
                    "Process | Resident at the end, MB | Millicores at 50 writes a second",
                    "`" + child.name() + "`",
                    Memory.resident(child),
                    cpu(child).minus(before.get(n)).toMillis() / seconds);
        }
    }

    private static Duration cpu(Child child) {
        return ProcessHandle.of(child.pid())
                .flatMap(process -> process.info().totalCpuDuration())
                .orElseThrow();
    }
}
