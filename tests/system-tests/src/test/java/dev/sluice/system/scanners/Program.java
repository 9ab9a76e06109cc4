package dev.sluice.system.scanners;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;

/** How a program ended, with all that it printed. */
public record Program(int status, String output) {
    static Program run(Map<String, String> variables, List<String> command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().putAll(variables);
        Process process = builder.start();
        process.getOutputStream().close();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        return new Program(process.onExit().join().exitValue(), output);
    }

    public static String succeed(String... command) throws IOException {
        return run(Map.of(), List.of(command)).succeeded();
    }

    String succeeded() {
        assertThat(status).as(output).isZero();
        return output;
    }
}
