package dev.sluice.system.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.system.Lanes;
import dev.sluice.system.Launched;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Tenant;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** Java clients from OpenAPI Generator, made from the documents as they are served. */
@ResourceLock(Lanes.LAUNCHER)
class GeneratedClientIT {
    private static final Path FOLDER = Path.of("target/generated-client").toAbsolutePath();
    private static final Path GENERATOR =
            Path.of("target/dependency/openapi-generator-cli.jar").toAbsolutePath();
    private static final Path PROGRAM =
            Path.of("src/test/resources/openapi/UseEntries.java").toAbsolutePath();
    private static final String SETTINGS = """
            generatorName: java
            library: native
            inputSpec: %1$s.json
            outputDir: %1$s
            validateSpec: true
            invokerPackage: %1$s
            apiPackage: %1$s.api
            modelPackage: %1$s.model
            additionalProperties: {useJakartaEe: true, openApiNullable: false}
            """;

    @Test
    void allCompileAndOneAddsListsAndDeletesAnEntry() throws IOException {
        Caller admin = Launched.shared().admin();
        FileUtils.deleteDirectory(FOLDER.toFile());
        Files.createDirectories(FOLDER);
        List<String> generate = new ArrayList<>(
                List.of("-XX:TieredStopAtLevel=1", "-jar", GENERATOR.toString(), "batch", "--fail-fast"));
        for (String document : Document.NAMES) {
            String name = document.replace("-", "");
            Files.writeString(
                    FOLDER.resolve(name + ".json"),
                    Document.fetch(admin, document).root().toString());
            generate.add(Files.writeString(FOLDER.resolve(name + ".yaml"), SETTINGS.formatted(name))
                    .toString());
        }
        run("java", generate);

        String classPath = Files.readString(Path.of("target/classpath")).strip() + File.pathSeparator + "classes";
        List<String> compile = new ArrayList<>(List.of(
                "-J-XX:TieredStopAtLevel=1", "-proc:none", "-cp", classPath, "-d", "classes", PROGRAM.toString()));
        for (String document : Document.NAMES) {
            try (Stream<Path> files = Files.walk(FOLDER.resolve(document.replace("-", "") + "/src/main/java"))) {
                files.map(Path::toString).filter(file -> file.endsWith(".java")).forEach(compile::add);
            }
        }
        run("javac", compile);

        String scope = "domain:" + Tenant.create(admin).domain();
        String key = admin.newKey(scope, "write").key();
        assertThat(run(
                                "java",
                                List.of(
                                        "-cp",
                                        classPath,
                                        "UseEntries",
                                        admin.baseOf().apply("/"),
                                        key,
                                        scope))
                        .lines())
                .containsExactly("added block @shop.example", "listed [too many offers]", "listed []", "again 404");
    }

    private static String run(String tool, List<String> arguments) throws IOException {
        List<String> command = new ArrayList<>(arguments);
        command.add(0, Path.of(System.getProperty("java.home"), "bin", tool).toString());
        Process process = new ProcessBuilder(command)
                .directory(FOLDER.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.onExit().join().exitValue()).as(output).isZero();
        return output;
    }
}
