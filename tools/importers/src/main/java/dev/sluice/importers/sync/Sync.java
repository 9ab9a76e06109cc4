package dev.sluice.importers.sync;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sluice.command.api.Answer;
import dev.sluice.command.api.Api;
import dev.sluice.command.api.Connection;
import dev.sluice.command.api.Refused;
import dev.sluice.command.terminal.CommandFailure;
import dev.sluice.command.terminal.Progress;
import dev.sluice.command.terminal.Text;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Reads all of a source, and only then sends it to Sluice, as one import in {@code mode=sync}. */
abstract class Sync implements Callable<Integer> {
    private static final String FORCE_ADVICE = "See which with --dry-run --force. If the source is whole, add --force.";

    @Mixin
    private Connection connection = new Connection();

    @Option(
            names = "--account",
            paramLabel = "ID",
            description = "The account that gets new domains. Added if missing.")
    private @Nullable Long account;

    @Option(names = "--dry-run", description = "Show what would change, and change nothing.")
    private boolean dryRun;

    @Option(names = "--force", description = "Remove names even if they are more than 5 and more than a tenth.")
    private boolean force;

    @Option(names = "--skip-problems", description = "Load the rest although some names are refused. Removes nothing.")
    private boolean skipProblems;

    @Option(names = "--quiet", description = "Print only changes and failures, as suits cron.")
    private boolean quiet;

    @Option(names = "--json", description = "Print the answer as JSON.")
    private boolean json;

    abstract Listing read(Api api, Progress progress) throws IOException;

    @Override
    public Integer call() throws IOException {
        Api api = connection.open();
        Listing listing;
        List<Listing.Row> rows;
        Answer answer;
        try (Progress progress = quiet ? Progress.silent() : Progress.start()) {
            listing = read(api, progress);
            if (!listing.hasNames() && !force) {
                throw new CommandFailure(
                        "the source has no mailbox or alias in these domains, so nothing was sent. If that is right, add --force.");
            }
            rows = listing.rows();
            progress.step("Sending " + Text.count(rows.size(), "name", "names") + " to " + api.url());
            answer = send(api, rows);
        }
        if (!(answer.json() instanceof ObjectNode result) || !result.has("added")) {
            throw new CommandFailure(api.url() + " did not answer as Sluice does.");
        }
        if (json) {
            printJson(result, rows, listing);
        } else {
            print(result, rows, listing, answer.status() == 200);
        }
        return result.path("problems").isEmpty()
                        && result.path("skippedDomains").isEmpty()
                ? 0
                : 1;
    }

    private Answer send(Api api, List<Listing.Row> rows) {
        String query = "?mode=sync&skipDomains=true&dryRun=%s&force=%s&skipProblems=%s%s"
                .formatted(dryRun, force, skipProblems, account == null ? "" : "&account=" + account);
        String file =
                rows.stream().map(Listing.Row::csv).collect(Collectors.joining("\n", Listing.HEADER + "\n", "\n"));
        try {
            return api.csv("/api/v1/directory/import" + query, file);
        } catch (Refused refused) {
            if (refused.answer().status() == 422) {
                return refused.answer();
            }
            if (refused.answer().status() == 409) {
                throw new CommandFailure(
                        String.valueOf(refused.getMessage()).replaceFirst("If the file.*", "") + FORCE_ADVICE, refused);
            }
            throw refused;
        }
    }

    private void print(JsonNode result, List<Listing.Row> rows, Listing listing, boolean accepted) {
        if (!quiet) {
            listing.leftOut()
                    .forEach(each -> System.out.println(Text.safe("Left out " + each.what() + ": " + each.why())));
            result.path("skipped").forEach(line -> System.out.println("Left out " + about(line, rows)));
            printRest(
                    result.path("skippedCount").asInt() - result.path("skipped").size());
        }
        result.path("problems").forEach(line -> System.err.println("Refused " + about(line, rows)));
        if (!accepted) {
            throw new CommandFailure("nothing was changed. "
                    + (result.path("problems").toString().contains("account is required")
                            ? "Name the account for new domains with --account."
                            : "Correct those, or leave them out with --skip-problems."));
        }
        for (JsonNode domain : result.path("skippedDomains")) {
            String why = domain.path("message").asText();
            System.err.println(Text.safe("Did not sync " + domain.path("domain").asText() + ": " + why)
                    + (why.contains("would remove") ? " " + FORCE_ADVICE : ""));
        }
        result.path("warnings").forEach(line -> System.out.println("Note on " + about(line, rows)));
        result.path("removedNames")
                .forEach(
                        name -> System.out.println((dryRun ? "Would remove " : "Removed ") + Text.safe(name.asText())));
        printRest(result.path("removed").asInt() - result.path("removedNames").size());
        if (!quiet
                || List.of("added", "updated", "removed").stream()
                        .anyMatch(count -> result.path(count).asInt() > 0)) {
            System.out.printf(
                    "%s added, %s changed, %s removed, %s unchanged.%s%n",
                    Text.number(result.path("added").asLong()),
                    Text.number(result.path("updated").asLong()),
                    Text.number(result.path("removed").asLong()),
                    Text.number(result.path("unchanged").asLong()),
                    dryRun ? " This was a dry run, and nothing was changed." : "");
        }
    }

    private static void printRest(int more) {
        if (more > 0) {
            System.out.println("... and " + Text.number(more) + " more");
        }
    }

    /** The user never sees the file, so each line gets the name that it was about. */
    private static void printJson(ObjectNode result, List<Listing.Row> rows, Listing listing) {
        for (String list : List.of("problems", "skipped", "warnings")) {
            result.path(list)
                    .forEach(line ->
                            ((ObjectNode) line).put("address", row(line, rows).address()));
        }
        ArrayNode leftOut = result.putArray("leftOut");
        listing.leftOut()
                .forEach(each -> leftOut.addObject().put("what", each.what()).put("why", each.why()));
        System.out.println(result);
    }

    private static String about(JsonNode line, List<Listing.Row> rows) {
        return Text.safe(row(line, rows) + ": " + line.path("message").asText());
    }

    private static Listing.Row row(JsonNode line, List<Listing.Row> rows) {
        return rows.get(line.path("line").asInt() - 2);
    }
}
