package dev.sluice.cli.admin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.command.api.Api;
import dev.sluice.command.api.Client;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import sluice.client.ApiException;
import sluice.client.ApiResponse;
import sluice.client.api.ListsApi;
import sluice.client.model.ImportResult;
import sluice.client.model.Kind;

/** {@code sluice allow} and {@code sluice block}. The patterns go as one import, so that they are one change. */
public abstract class AddCommand extends AdminCommand {
    private final Kind kind;

    @Parameters(
            paramLabel = "PATTERN",
            arity = "1..*",
            description = "Such as ann@shop.example, shop.example, *.shop.example or 192.0.2.0/24.")
    private List<String> patterns = List.of();

    @Mixin
    private WriteScope target = new WriteScope();

    @Option(names = "--note", paramLabel = "TEXT", description = "Why.")
    private @Nullable String note;

    @Option(names = "--expires", paramLabel = "DATE", description = "When it ends, such as 2027-03-04.")
    private @Nullable String expires;

    @Option(names = "--enforced", description = "No entry further down can overrule it.")
    private boolean enforced;

    @Mixin
    private Waiting waiting = new Waiting();

    /** {@code sluice allow}. */
    @Command(name = "allow", description = "Allow senders, as one change.")
    public static final class Allow extends AddCommand {
        @Option(names = "--verified", description = "Only when SPF or DMARC vouches for the sender.")
        private boolean verified;

        Allow() {
            super(Kind.ALLOW);
        }

        @Override
        boolean isVerified() {
            return verified;
        }
    }

    /** {@code sluice block}. */
    @Command(name = "block", description = "Block senders, as one change.")
    public static final class Block extends AddCommand {
        Block() {
            super(Kind.BLOCK);
        }
    }

    AddCommand(Kind kind) {
        this.kind = kind;
    }

    boolean isVerified() {
        return false;
    }

    @Override
    Output run(Api api, Client client) throws ApiException {
        String scope = target.resolve(client, true);
        ApiResponse<ImportResult> write =
                new ListsApi(client).importEntriesWithHttpInfo(scope, file(), false, kind, false);
        String answer = client.lastAnswer();
        ImportResult result = write.getData();
        String words = "%d added, %d changed, %d already there."
                .formatted(result.getAdded(), result.getUpdated(), result.getUnchanged());
        return new Output(words + waiting.finish(client, Client.changeOf(write)), answer);
    }

    /** Its lines are not the user's. */
    @Override
    String problems(JsonNode found) {
        return lines(found).replaceAll("(?m)^  line [0-9]+: ", "  ");
    }

    /** An option that is not given has no column, and so leaves an entry that is already there as it is. */
    private String file() {
        Map<String, String> terms = new LinkedHashMap<>();
        Optional.ofNullable(note).ifPresent(text -> terms.put("note", text));
        Optional.ofNullable(expires).ifPresent(date -> terms.put("expiresAt", date));
        if (enforced) {
            terms.put("enforced", "true");
        }
        if (isVerified()) {
            terms.put("verified", "true");
        }
        return row("pattern", terms.keySet().stream())
                + patterns.stream()
                        .map(pattern -> row(pattern, terms.values().stream()))
                        .collect(Collectors.joining());
    }

    private static String row(String first, Stream<String> others) {
        return Stream.concat(Stream.of(first), others)
                .map(cell -> '"' + cell.replace("\"", "\"\"") + '"')
                .collect(Collectors.joining(",", "", "\n"));
    }
}
