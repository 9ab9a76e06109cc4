package dev.sluice.engine;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.topic.Json;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A native image finds by reflection only what is listed, and a record that is not would fail only at run time. */
class NativeImageTest {
    @ParameterizedTest
    @CsvSource({"policy-events, dev/sluice/events", "policy-engine, dev/sluice/engine"})
    void everyTypeThatJsonMayHoldIsListed(String module, String root) throws IOException {
        Path folder = Path.of("..", module);
        Path list = folder.resolve(
                "src/main/resources/META-INF/native-image/dev.sluice/" + module + "/reflect-config.json");
        Path classes = folder.resolve("target/classes");
        try (Stream<Path> files = Files.walk(classes.resolve(root))) {
            List<String> wanted = files.map(file -> classes.relativize(file).toString())
                    .filter(file -> file.endsWith(".class"))
                    .map(file ->
                            file.substring(0, file.length() - ".class".length()).replace('/', '.'))
                    .filter(NativeImageTest::mayBeInJson)
                    .toList();
            assertThat(Json.read(Files.readString(list), JsonNode.class).findValuesAsText("name"))
                    .as("the types in %s", list)
                    .isNotEmpty()
                    .containsExactlyInAnyOrderElementsOf(wanted);
        }
    }

    /** Public records and enums, and the interfaces that carry their Jackson annotations. */
    private static boolean mayBeInJson(String name) {
        try {
            Class<?> type = Class.forName(name);
            return !name.matches("dev\\.sluice\\.engine\\.[a-z]+\\..*")
                    && Modifier.isPublic(type.getModifiers())
                    && (type.isRecord() || type.isEnum() || type.isInterface());
        } catch (ClassNotFoundException e) {
            throw new AssertionError(e);
        }
    }
}
