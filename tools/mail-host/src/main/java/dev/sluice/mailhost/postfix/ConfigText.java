package dev.sluice.mailhost.postfix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.github.difflib.DiffUtils;
import com.github.difflib.UnifiedDiffUtils;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The bytes of main.cf and master.cf, one to a character. */
record ConfigText(String main, String master) {
    static final String MAIN = "main.cf";
    static final String MASTER = "master.cf";

    static ConfigText in(Path folder) throws IOException {
        return new ConfigText(
                Files.readString(folder.resolve(MAIN), ISO_8859_1),
                Files.readString(folder.resolve(MASTER), ISO_8859_1));
    }

    /** The lines of a unified diff from this to the other. */
    List<String> diffTo(ConfigText other, Path folder) {
        return Stream.concat(
                        diff(folder.resolve(MAIN), main, other.main),
                        diff(folder.resolve(MASTER), master, other.master))
                .toList();
    }

    private static Stream<String> diff(Path file, String from, String to) {
        List<String> lines = from.lines().toList();
        return UnifiedDiffUtils.generateUnifiedDiff(
                file.toString(),
                file.toString(),
                lines,
                DiffUtils.diff(lines, to.lines().toList()),
                3)
                .stream();
    }
}
