package dev.sluice.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.testkit.Deployment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DocsTest {
    private static final Path README = Deployment.ROOT.resolve("README.md");
    private static final Pattern RELATIVE_LINK = Pattern.compile("]\\((?!\\w+:)([^)\\s]+)\\)");

    static List<Path> pages() throws IOException {
        try (Stream<Path> files = Files.list(Deployment.ROOT.resolve("docs"))) {
            return files.filter(file -> file.toString().endsWith(".md")).toList();
        }
    }

    static Stream<Path> pagesAndReadme() throws IOException {
        return Stream.concat(Stream.of(README), pages().stream());
    }

    @ParameterizedTest
    @MethodSource("pagesAndReadme")
    void everyRelativeLinkLeadsToAFileAndItsHeading(Path page) throws IOException {
        for (String link : linksIn(page)) {
            String[] parts = link.split("#", 2);
            Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
            assertThat(target).as("%s in %s", link, page).exists();
            if (parts.length == 2) {
                assertThat(anchorsIn(target)).as("%s in %s", link, page).contains(parts[1]);
            }
        }
    }

    @Test
    void theReadmeHasARowForEveryPage() throws IOException {
        List<String> rows = Files.readAllLines(README).stream()
                .filter(line -> line.startsWith("| ["))
                .toList();
        assertThat(pages())
                .isNotEmpty()
                .allSatisfy(page -> assertThat(rows)
                        .as("a row for %s", page)
                        .anyMatch(row -> row.contains("(docs/" + page.getFileName() + ")")));
    }

    private static List<String> linksIn(Path page) throws IOException {
        return RELATIVE_LINK
                .matcher(prose(page))
                .results()
                .map(link -> link.group(1))
                .toList();
    }

    /** As GitHub makes them from headings. */
    private static List<String> anchorsIn(Path page) throws IOException {
        return prose(page)
                .lines()
                .filter(line -> line.startsWith("#"))
                .map(line -> line.toLowerCase(Locale.ROOT).replaceAll("^#+ |[^\\w -]", ""))
                .map(heading -> heading.replace(' ', '-'))
                .toList();
    }

    private static String prose(Path page) throws IOException {
        return Files.readString(page).replaceAll("(?s)```.*?```", "");
    }
}
