package dev.sluice.system.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.up.DataFolder;
import dev.sluice.system.Lanes;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Edge;
import dev.sluice.testkit.FreePorts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;

/** The tar.gz, outside the checkout, in a path with a space, and not as root. */
@Tag("deployment")
@DisabledIfSystemProperty(named = "sluice.native", matches = "true", disabledReason = "a native build makes no package")
@ResourceLock(Lanes.LAUNCHER)
class PackageIT {
    private static final String VERSION = System.getProperty("sluice.version");

    @Test
    void itUnpacksAnywhereAndRunsTheDemo(@TempDir Path temporary) throws IOException {
        Path folder = Files.createDirectory(temporary.resolve("my programs"));
        Shell.run(
                folder,
                "tar",
                "xzf",
                Deployment.ROOT
                        .resolve("deploy/package/target/sluice-" + VERSION + ".tar.gz")
                        .toString());
        List<String> sluice = new ArrayList<>();
        if (Shell.run(folder, "id", "-u").strip().equals("0")) {
            Shell.run(folder, "chown", "-R", "65534", temporary.toString());
            sluice.addAll(List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"));
        }
        sluice.add(Files.createSymbolicLink(folder.resolve("link"), Path.of("sluice-" + VERSION, "bin/sluice"))
                .toString());
        assertThat(Shell.run(folder, with(sluice, "--version"))).contains(VERSION);
        assertThat(Shell.run(folder, with(sluice, "--help"))).contains("up", "check", "rebuild");
        Shell postfix = Shell.attempt(folder, with(sluice, "postfix", "--no-such", "a b"));
        assertThat(postfix.status()).isEqualTo(2);
        assertThat(postfix.output()).contains("'--no-such', 'a b'", "uninstall");

        Map<String, String> environment =
                Map.of("PATH", "/usr/bin:/bin:/usr/sbin:/sbin", "JAVA_HOME", System.getProperty("java.home"));
        Child launcher = new Child(
                "launcher",
                folder,
                new Child.Program(
                        List.of(with(sluice, "up", "--demo", "--port", String.valueOf(FreePorts.block(20)))),
                        environment,
                        () -> {},
                        () -> Files.exists(folder.resolve(".sluice/connection.json"))));
        try {
            launcher.start();
            launcher.awaitReady();
            var connection =
                    new DataFolder(folder.resolve(".sluice")).connection().orElseThrow();
            assertThat(Files.readString(launcher.log())).doesNotContain("The demo stopped");
            String pid = Files.readString(folder.resolve(".sluice/run/edge-node.pid"))
                    .strip();
            assertThat(Files.readString(Path.of("/proc", pid, "cmdline")))
                    .as("the node has the optimizing compiler")
                    .contains("UseSerialGC")
                    .doesNotContain("TieredStopAtLevel");
            new Edge(connection.edge(), connection.edgeToken())
                    .policy("ann@example.com")
                    .expect(200);
            String nobody = "://127.0.0.1:" + FreePorts.one();
            for (String command : List.of(
                    "migrate amavis --user old --db mariadb" + nobody + "/old",
                    "sync postfixadmin --user old --db postgresql" + nobody + "/old",
                    "sync ldap --domain example.com --base dc=old --url ldap" + nobody)) {
                assertThat(Shell.attempt(folder, with(sluice, command.split(" ")))
                                .output())
                        .as("the package has the driver")
                        .contains("nothing was sent", "refused");
            }
        } finally {
            launcher.stop();
        }
    }

    private static String[] with(List<String> command, String... arguments) {
        return Stream.concat(command.stream(), Stream.of(arguments)).toArray(String[]::new);
    }
}
