package dev.sluice.launcher.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClassArchiveTest {
    @TempDir
    Path folder;

    @Test
    void listsOfAnyJavaVersionAreMergedWithoutTheirUnfinishedLines() throws IOException {
        Path one = Files.writeString(folder.resolve("one"), "# note\na/B\n@lambda-proxy a/B run\n@lambda-pro");
        Path other = Files.writeString(
                folder.resolve("other"), "a/B id: 0\na/C id: 1\na/D id: 2 super: 0 source: x.jar\n@cp a/C 7\n");

        assertThat(ClassArchive.merge(List.of(one, other))).containsExactly("a/B", "@lambda-proxy a/B run", "a/C");
    }

    @Test
    void anArchiveCountsOnlyOnceItIsWholeAndOnlyForItsJars() throws Exception {
        Path cache = Files.createDirectory(folder.resolve("a \"quoted\" \\ name"));
        Path library = Path.of(FileUtils.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        List<Path> jars = List.of(Files.copy(library, cache.resolve("library.jar")));
        ClassArchive.Layout layout = unused -> new ClassArchive.ClassPaths(jars, Map.of("program", jars));
        List<Path> lists = List.of(Files.writeString(folder.resolve("list"), "org/apache/commons/io/FileUtils\n"));
        Path outdated = Files.createDirectory(cache.resolve("classes-test-earlier"));
        ClassArchive archive = new ClassArchive(cache, "test", jars);

        assertThatThrownBy(() -> archive.make(layout, lists, command -> {
                    throw new LaunchFailure("stopped");
                }))
                .hasMessage("stopped");
        assertThat(archive.exists()).isFalse();
        archive.make(layout, lists, ClassArchiveTest::succeed);

        List<String> command =
                new ArrayList<>(List.of(Installation.java(), "-Xshare:on", "-XX:+UseSerialGC", "-Xmx64m"));
        command.addAll(archive.options("program"));
        command.add("-version");
        succeed(command);
        assertThat(outdated).doesNotExist();
        assertThat(jars.get(0).toFile().setLastModified(1000)).isTrue();
        assertThat(new ClassArchive(cache, "test", jars).exists()).isFalse();
    }

    private static void succeed(List<String> command) {
        assertThat(Processes.succeeds(command.toArray(String[]::new)))
                .as("%s", command)
                .isTrue();
    }
}
