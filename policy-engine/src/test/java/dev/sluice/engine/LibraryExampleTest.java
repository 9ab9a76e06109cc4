package dev.sluice.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibraryExampleTest {
    @Test
    void theExampleInTheDocsCompilesAndPrintsWhatItSays(@TempDir Path folder) throws IOException {
        String page = Files.readString(Path.of("../docs/library.md"));
        String source = page.substring(page.indexOf("```java") + "```java".length(), page.lastIndexOf("```"));
        Path file = Files.writeString(folder.resolve("Example.java"), source);
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        file.toString())
                .redirectErrorStream(true)
                .start();
        String output = new String(java.getInputStream().readAllBytes(), UTF_8).strip();
        assertThat(output).isEqualTo("SPAM");
        assertThat(source).contains("// " + output);
    }
}
