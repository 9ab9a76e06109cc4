package dev.sluice.cli.edge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.cli.Sluice;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The edge node's program is a script here, which prints what it was given. */
class PostfixCommandTest {
    private static final int STATUS = 7;

    @TempDir
    Path home;

    @BeforeEach
    void installTheScript() throws IOException {
        Path program = Files.createDirectories(home.resolve("edge-node/target")).resolve("edge-node-runner");
        Files.writeString(program, """
                #!/bin/sh
                echo "${SLUICE_EDGE_URL-unset} ${SLUICE_EDGE_TOKEN-unset}"
                while [ "$1" != postfix ]; do shift; done
                printf '%%s\\n' "$@"
                exit %d
                """.formatted(STATUS));
        Files.setPosixFilePermissions(program, PosixFilePermissions.fromString("rwx------"));
    }

    @Test
    void everyArgumentIsPassedOnWithNoSluiceRunning() throws IOException {
        assertThat(postfix(Map.of(), "--help", "-V", "--", "a b", "@file", "check"))
                .containsExactly("unset unset", "postfix", "--help", "-V", "--", "a b", "@file", "check");
        assertThat(postfix(Map.of())).containsExactly("unset unset", "postfix");
        assertThat(home.resolve(".sluice")).doesNotExist();
    }

    @Test
    void theRunningNodeIsTheDefaultAndItsTokenGoesToNoOther() throws IOException {
        writeConnection("""
                {"gateway": "", "adminKey": "", "edge": "local", "edgeToken": "secret", "policy": "", "kafka": ""}""");
        assertThat(postfix(Map.of(), "check")).startsWith("local secret");
        assertThat(postfix(Map.of("SLUICE_EDGE_TOKEN", "mine"), "check")).startsWith("local mine");
        assertThat(postfix(Map.of("SLUICE_EDGE_URL", "other"), "check")).startsWith("other unset");
    }

    @Test
    void aDamagedDataFolderDoesNotStopIt() throws IOException {
        writeConnection("{");
        assertThat(postfix(Map.of(), "install")).containsExactly("unset unset", "postfix", "install");
    }

    private void writeConnection(String json) throws IOException {
        Files.writeString(Files.createDirectories(home.resolve(".sluice")).resolve("connection.json"), json);
    }

    private List<String> postfix(Map<String, String> variables, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Dsluice.native=true",
                "-cp",
                System.getProperty("java.class.path"),
                Sluice.class.getName(),
                "postfix"));
        command.addAll(List.of(arguments));
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(home.toFile()).redirectErrorStream(true);
        builder.environment().clear();
        builder.environment().putAll(variables);
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.onExit().join().exitValue()).as(output).isEqualTo(STATUS);
        return output.lines().toList();
    }
}
