package dev.sluice.system.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.testkit.Deployment;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The npm packages that check the console. They are installed when a test first needs them. */
final class ConsoleTools {
    static final Path FOLDER = Deployment.ROOT.resolve("tools/console");

    private static boolean installed;

    private ConsoleTools() {}

    static String axe() {
        install();
        try {
            return Files.readString(FOLDER.resolve("node_modules/axe-core/axe.min.js"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static void run(String script) {
        install();
        npm("run", script);
    }

    private static synchronized void install() {
        if (!installed) {
            npm("install", "--no-audit");
            installed = true;
        }
    }

    private static void npm(String command, String argument) {
        try {
            Process process = new ProcessBuilder("npm", command, argument)
                    .directory(FOLDER.toFile())
                    .redirectErrorStream(true)
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            assertThat(process.onExit().join().exitValue())
                    .withFailMessage("%s", output)
                    .isZero();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
