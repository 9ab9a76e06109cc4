package dev.sluice.system.launcher;

import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumingThat;

import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.process.Installation;
import dev.sluice.launcher.process.Probes;
import dev.sluice.launcher.process.Processes;
import dev.sluice.launcher.servers.Database;
import dev.sluice.system.Lanes;
import dev.sluice.system.Launched;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Eventually;
import dev.sluice.testkit.FreePorts;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;

@ResourceLock(Lanes.LAUNCHER)
class LauncherIT {
    private static final List<String> PROCESSES = List.of(
            "postgres",
            "kafka",
            "tolerance-service",
            "domain-spam-service",
            "spamassassin-service",
            "projection-service",
            "trace-service",
            "edge-node");

    @Test
    void theDemoShowsEachApiChangeTheVerdict() {
        assertDemo(Launched.shared());
    }

    @Test
    void secretsAreForTheOwnerAloneAndInNoLog() throws IOException {
        Launched sluice = Launched.shared();
        for (String file : List.of("connection.json", "secrets.json")) {
            assertThat(PosixFilePermissions.toString(
                            Files.getPosixFilePermissions(sluice.data().resolve(file))))
                    .isEqualTo("rw-------");
        }
        for (String process : PROCESSES) {
            assertThat(Files.readString(sluice.data().resolve("logs/" + process + ".log")))
                    .doesNotContain(sluice.admin().secret(), sluice.connection().edgeToken());
        }
    }

    @Test
    void aFolderInUseIsRefusedAndLeftAlone() throws IOException {
        Launched sluice = Launched.shared();
        assertRefused(sluice.run("up"), "already running");
        assertRefused(sluice.run("restored"), "Stop it first");
        sluice.admin().api("GET", "/nodes").expect(200);
    }

    @Test
    void aTakenPortIsNamed(@TempDir Path data) throws IOException {
        int port = FreePorts.block(20);
        try (ServerSocket taken = new ServerSocket(port + 4, 1, InetAddress.getByName(Probes.LOOPBACK))) {
            assertRefused(
                    Launched.run(Map.of(), "up", "--data", data.toString(), "--port", String.valueOf(port)),
                    "port " + taken.getLocalPort() + ", for Kafka, is taken");
        }
    }

    @Test
    void badOptionsAreNamed(@TempDir Path data) throws IOException {
        assertRefused(Launched.run(Map.of(), "up", "--port", "70000"), "--port must be");
        assertRefused(Launched.run(Map.of(), "rebuild", "--data", data.toString()), "holds no Sluice data");
        assertRefused(Launched.run(Map.of(), "restored", "tolerant"), "tolerant is not a service");
        assertRefused(
                Launched.run(
                        Map.of("SLUICE_DB_URL", "postgresql://127.0.0.1/x"),
                        "up",
                        "--data",
                        data.toString(),
                        "--port",
                        "" + FreePorts.block(20)),
                "SLUICE_DB_USER must be set");
        assertThat(Launched.run(Map.of(), "--version").output()).containsPattern("sluice \\d+\\.\\d+");
        assertThat(Launched.run(Map.of(), "--help").output()).contains("up", "rebuild", "republish", "restored");
    }

    @Test
    void aProcessThatDiesIsStartedAgain() throws IOException {
        Launched sluice = Launched.shared();
        ProcessHandle edge = process(sluice, "edge-node");
        edge.destroyForcibly();
        eventually(() -> assertThat(sluice.output()).contains("edge-node died"));
        eventually(() -> assertThat(Probes.isReady(sluice.port() + 1)).isTrue());
        assertThat(process(sluice, "edge-node")).isNotEqualTo(edge);
    }

    @Test
    @Tag("slow")
    void aSecondRunFindsItsDataEvenAfterAKillAndTheLossOfKafka() throws IOException {
        Launched sluice = Launched.shared();
        Tenant tenant = Tenant.create(sluice.admin());
        sluice.admin().awaitLive(tenant.add("blacklist", "ads@shop.example"));
        // It deletes the lists of loaded classes once it has made the archives from them.
        Eventually.patiently()
                .atMost(Duration.ofMinutes(10))
                .untilAsserted(
                        () -> assertThat(sluice.data().resolve("run")).isDirectoryNotContaining("glob:**.classes"));
        List<ProcessHandle> leftBehind = processes(sluice);
        sluice.kill();

        assertThat(sluice.run("rebuild").output()).contains("left over from the last run", "Done");
        assertThat(leftBehind).noneMatch(Processes::runs);
        FileUtils.deleteDirectory(sluice.data().resolve("kafka").toFile());
        Files.deleteIfExists(sluice.data().resolve("edge/snapshot"));
        assertThat(sluice.run("republish").output()).endsWith("Done\n");
        sluice.start();

        assertThat(tenant.admin().rackspace("GET", tenant.spam("blacklist")).text())
                .contains("ads@shop.example");
        assertThat(sluice.edge().outcome(Map.of("recipient", tenant.ann(), "sender", "ads@shop.example")))
                .isEqualTo("spam block_entry");
        assertDemo(sluice);
        assumingThat(!Boolean.getBoolean(Installation.NATIVE), () -> assertClassesAreShared(sluice));
    }

    private static void assertClassesAreShared(Launched sluice) throws IOException {
        List<String> archives = new ArrayList<>();
        for (String name : PROCESSES.subList(1, PROCESSES.size())) {
            archives.add(Files.readAllLines(
                            Path.of("/proc/" + process(sluice, name).pid() + "/maps"))
                    .stream()
                    .filter(line -> line.endsWith("archive.jsa"))
                    .map(line -> line.replaceAll(".*/classes-(\\w+)-.*", "$1"))
                    .findFirst()
                    .orElse("none"));
        }
        assertThat(archives)
                .containsExactly("kafka", "services", "services", "services", "services", "services", "edge");
    }

    @Test
    @Tag("slow")
    void itRunsOnExternalServersAndServesMailWhileTheDatabaseIsDown() throws IOException {
        try (Deployment external = Deployment.isolated("external")) {
            Database database = external.servers().freshDatabase();
            Map<String, String> variables = new HashMap<>(database.environment());
            variables.putAll(external.servers().broker().environment());
            List<ProcessHandle> started = new ArrayList<>();
            Launched sluice = new Launched("external", variables);
            try (sluice) {
                assertDemo(sluice.start());
                for (String name : PROCESSES.subList(2, PROCESSES.size())) {
                    started.add(process(sluice, name));
                }
            }
            assertThat(external.topic(Topics.EFFECTIVE).latest()).containsKey("mailbox:ann@example.com");
            assertThat(started).noneMatch(Processes::runs);
            assertThat(sluice.data().toFile().list()).doesNotContain("postgres", "kafka", "connection.json");
            assertThat(sluice.data().resolve("run").toFile().list())
                    .allMatch(name -> name.equals("master-key-hash.json") || name.endsWith(".classes"));

            assertMailIsServedWithoutPostgres(sluice, external.servers().process("postgres"));
        }
    }

    private static void assertMailIsServedWithoutPostgres(Launched sluice, Child postgres) throws IOException {
        postgres.stop();
        try (sluice) {
            sluice.startWithoutWaiting();
            eventually(() -> assertThat(sluice.output()).contains("will keep trying: cannot set up the database"));
            eventually(() -> assertThat(Probes.isReady(sluice.port() + 1)).isTrue());
            ProcessHandle edge = process(sluice, "edge-node");

            postgres.start();
            sluice.start();

            assertThat(process(sluice, "edge-node")).isEqualTo(edge);
        }
    }

    private static void assertDemo(Launched sluice) {
        assertThat(sluice.output().lines().filter(line -> line.contains("=>")))
                .map(line -> line.replaceAll(".*=> |,.*", ""))
                .as(sluice.output())
                .containsExactly("clean", "possible_spam", "spam", "clean", "released");
        assertThat(sluice.output())
                .containsPattern("It would have moved [1-9]\\d+ of \\d{3} messages")
                .containsPattern("\"\\[made up] .*invoice.*\\R +was spam");
    }

    private static void assertRefused(Launched.Outcome outcome, String cause) {
        assertThat(outcome.output()).contains(cause).doesNotContain("\tat ");
        assertThat(outcome.status()).isEqualTo(1);
    }

    private static List<ProcessHandle> processes(Launched sluice) throws IOException {
        List<ProcessHandle> all = new ArrayList<>();
        for (String name : PROCESSES) {
            all.add(process(sluice, name));
        }
        return all;
    }

    private static ProcessHandle process(Launched sluice, String name) throws IOException {
        String pid = Files.readString(sluice.data().resolve("run/" + name + ".pid"));
        return ProcessHandle.of(Long.parseLong(pid.strip())).orElseThrow();
    }
}
