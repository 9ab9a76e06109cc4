package dev.sluice.cli.admin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.command.api.Answer;
import dev.sluice.command.api.Api;
import dev.sluice.command.api.Client;
import dev.sluice.command.terminal.Text;
import dev.sluice.events.list.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import sluice.client.ApiException;

/** {@code sluice import}. The file goes byte for byte, since the service works out its character set. */
@Command(name = "import", description = "Add the entries of a file to a scope's lists, as one change.")
public final class ImportCommand extends AdminCommand {
    @Parameters(
            paramLabel = "FILE",
            description = "CSV, one pattern a line, a Postfix access map or a user_prefs; - is standard input.")
    private Path file = Path.of("-");

    @Mixin
    private WriteScope target = new WriteScope();

    @Option(names = "--kind", paramLabel = "KIND", description = "For lines that name none: allow or block.")
    private @Nullable Kind kind;

    @Option(names = "--dry-run", description = "Say what it would do, and change nothing.")
    private boolean dryRun;

    @Option(names = "--skip-problems", description = "Load the good lines even if others are wrong.")
    private boolean skipProblems;

    @Mixin
    private Waiting waiting = new Waiting();

    @Override
    Output run(Api api, Client client) throws ApiException, IOException {
        String scope = target.resolve(client, true);
        String path = "/api/v1/lists/%s/import?dryRun=%b&skipProblems=%b&kind=%s"
                .formatted(Api.encode(scope), dryRun, skipProblems, kind == null ? "" : kind.spelling());
        Answer write = api.send(
                "POST",
                path,
                "text/csv",
                file.toString().equals("-") ? System.in.readAllBytes() : Files.readAllBytes(file));
        JsonNode result = write.json();
        String words = "%s%s added, %s changed, %s already there.%s%s%s"
                .formatted(
                        dryRun ? "Nothing has changed. It would be: " : "",
                        Text.number(result.path("added").asLong()),
                        Text.number(result.path("updated").asLong()),
                        Text.number(result.path("unchanged").asLong()),
                        waiting.finish(client, write.change()),
                        leftOut("wrong", result.path("problemCount"), result.path("problems")),
                        leftOut("with no place in a list", result.path("skippedCount"), result.path("skipped")));
        JsonNode warnings = result.path("warnings");
        return new Output(
                warnings.isEmpty() ? words : "%s%nWarnings:%s".formatted(words, lines(warnings)), write.text());
    }

    private static String leftOut(String why, JsonNode count, JsonNode named) {
        return named.isEmpty()
                ? ""
                : "%nLeft out, %s: %s%s".formatted(why, Text.count(count.asLong(), "line", "lines"), lines(named));
    }
}
