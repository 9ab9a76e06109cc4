package dev.sluice.system.recovery;

import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.process.PidFile;
import dev.sluice.launcher.process.Probes;
import dev.sluice.launcher.process.Processes;
import dev.sluice.system.Lanes;
import dev.sluice.system.Launched;
import dev.sluice.system.SteadyWrites;
import dev.sluice.system.SteadyWrites.Write;
import dev.sluice.system.scanners.Smtp;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Edge;
import dev.sluice.testkit.FreePorts;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;

/** {@code sluice backup} under writes, the loss of the whole data folder, and {@code sluice restore}. */
@Tag("slow")
@ResourceLock(Lanes.LAUNCHER)
class BackupIT {
    private static final String MASTER_KEY = "B".repeat(42) + "A=";

    private final Launched sluice = new Launched("backup", Map.of());

    @TempDir
    Path folder;

    @Test
    void aRestoreHasAllThatWasAcknowledgedBeforeTheBackupAndNodesElsewhereFollow() throws IOException {
        int port = FreePorts.one();
        Child elsewhere = edgeNode(port);
        Edge remote = new Edge(Probes.url(port), Deployment.EDGE_TOKEN);
        try (sluice) {
            sluice.start();
            elsewhere.start();
            Caller key = sluice.admin().newKey("provider", "admin");
            Tenant tenant = Tenant.create(key);
            key.api("PUT", "/quarantine-rules/domain:" + tenant.domain(), Map.of("spam", true))
                    .expect(200);
            key.awaitLive(tenant.add("blacklist", "@prizes.example"));
            hold(tenant, "in the database");
            eventually(() -> assertThat(quarantine(tenant)).contains("in the database"));

            List<Write> before;
            List<Write> after;
            try (SteadyWrites writes = new SteadyWrites(tenant)) {
                writes.awaitMore();
                before = writes.acknowledged();
                backUpWithMailOnTheNodesDisk(tenant);
                assertThat(writes.acknowledged())
                        .as("writes go on during a backup")
                        .hasSizeGreaterThan(before.size());
                writes.awaitMore();
                int surelyLater = writes.acknowledged().size();
                writes.awaitMore();
                after = writes.acknowledged().stream().skip(surelyLater).toList();
            }
            elsewhere.awaitReady();
            eventually(() -> assertThat(SteadyWrites.missingOn(remote, after)).isEmpty());

            sluice.close();
            FileUtils.deleteDirectory(sluice.data().toFile());
            assertThat(run(Map.of("SLUICE_MASTER_KEY", MASTER_KEY), "restore").output())
                    .contains("not the key of this backup");
            assertThat(run(Map.of(), "restore").output()).contains("Running restored for", "Restored the backup of");
            sluice.start();

            for (Edge edge : List.of(sluice.edge(), remote)) {
                eventually(() -> assertThat(SteadyWrites.missingOn(edge, after)).hasSameSizeAs(after));
                assertThat(SteadyWrites.missingOn(edge, before)).isEmpty();
            }
            eventually(() -> assertThat(quarantine(tenant))
                    .containsOnlyOnce("in the database")
                    .containsOnlyOnce("on the disk"));
            String item = key.api("GET", "/quarantine?scope=domain:" + tenant.domain())
                    .json()
                    .at("/items/1/id")
                    .asText();
            assertThat(key.api("GET", "/quarantine/" + item + "/content")
                            .expect(200)
                            .text())
                    .contains("You have won");
            key.awaitLive(tenant.add("blacklist", "@later.example"));
            eventually(() -> assertThat(remote.outcome(Map.of("recipient", tenant.bob(), "sender", "a@later.example")))
                    .isEqualTo("spam block_entry"));
        } finally {
            elsewhere.stop();
        }
    }

    private void backUpWithMailOnTheNodesDisk(Tenant tenant) throws IOException {
        ProcessHandle trace =
                new PidFile(sluice.data(), "trace-service").running().orElseThrow();
        Processes.signal(trace, "STOP");
        try {
            hold(tenant, "on the disk");
            assertThat(sluice.data().resolve("edge/held")).isNotEmptyDirectory();
            assertThat(run(Map.of(), "backup").output()).contains("Wrote");
        } finally {
            Processes.signal(trace, "CONT");
        }
    }

    private Launched.Outcome run(Map<String, String> variables, String command) throws IOException {
        String file = folder.resolve("my backup.zip").toString();
        String data = sluice.data().toString();
        return command.equals("backup")
                ? Launched.run(variables, command, file, "--data", data)
                : Launched.run(variables, command, file, "--data", data, "--port", String.valueOf(sluice.port()));
    }

    private void hold(Tenant tenant, String subject) throws IOException {
        String message = "From: win@prizes.example\r\nSubject: " + subject + "\r\n\r\nYou have won\r\n";
        assertThat(Smtp.send(sluice.port() + 3, "win@prizes.example", List.of(tenant.bob()), message))
                .startsWith("250");
    }

    private static String quarantine(Tenant tenant) {
        return tenant.admin()
                .api("GET", "/quarantine?scope=domain:" + tenant.domain())
                .expect(200)
                .text();
    }

    private Child edgeNode(int port) {
        Map<String, String> settings = Map.of(
                "PATH", System.getenv("PATH"),
                "KAFKA_BOOTSTRAP_SERVERS", Probes.LOOPBACK + ":" + (sluice.port() + 4),
                "SLUICE_HTTP_PORT", String.valueOf(port),
                "SLUICE_EDGE_POLICY_PORT", String.valueOf(FreePorts.one()),
                "SLUICE_EDGE_TOKEN", Deployment.EDGE_TOKEN);
        return new Child(
                "elsewhere",
                sluice.data().resolveSibling("elsewhere"),
                new Child.Program(
                        Deployment.INSTALLATION.command(Component.EDGE),
                        settings,
                        () -> {},
                        () -> Probes.isReady(port)));
    }
}
