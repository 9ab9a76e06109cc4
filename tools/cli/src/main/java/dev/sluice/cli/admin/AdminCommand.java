package dev.sluice.cli.admin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.command.api.Api;
import dev.sluice.command.api.Client;
import dev.sluice.command.api.Connection;
import dev.sluice.command.api.Refused;
import dev.sluice.command.terminal.CommandFailure;
import dev.sluice.command.terminal.Text;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.events.topic.Json;
import java.io.IOException;
import java.net.ConnectException;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import sluice.client.ApiException;

/** A command on the public API. It prints words or a table, or with {@code --json} the API's answer. */
@Command(footer = Connection.HELP, sortOptions = false)
abstract class AdminCommand implements Callable<Integer> {
    static final String SCOPE = "provider, account:12, domain:example.com, group:7 or mailbox:ann@example.com.";
    static final String SCOPE_OR_OWN = SCOPE + " By default the key's own.";

    @Mixin
    private Connection connection = new Connection();

    @Option(names = "--json", description = "Print the API's answer.")
    private boolean json;

    /** What to print without {@code --json} and with it, and how to exit. */
    record Output(String words, String json, int exitStatus) {
        Output(String words, String json) {
            this(words, json, 0);
        }
    }

    abstract Output run(Api api, Client client) throws ApiException, IOException;

    @Override
    public Integer call() throws IOException {
        Api api = connection.open();
        try {
            Output output = run(api, api.typed());
            System.out.println(json ? output.json() : output.words());
            return output.exitStatus();
        } catch (Refused e) {
            throw refusal(e.answer().text(), String.valueOf(e.getMessage()));
        } catch (ApiException e) {
            if (e.getCode() == 0) {
                Object cause = e.getCause() instanceof ConnectException ? "nothing answers there" : e.getCause();
                throw new CommandFailure("cannot ask %s: %s".formatted(api.url(), cause), e);
            }
            throw refusal(e.getResponseBody(), "%s answered with status %d".formatted(api.url(), e.getCode()));
        }
    }

    static @Nullable String spelled(@Nullable ScopeName scope) {
        return scope == null ? null : scope.toString();
    }

    /** Each of an import's problems or skipped lines, on a line of its own. */
    static String lines(JsonNode found) {
        return found.valueStream()
                .map(each -> "%n  line %d: %s"
                        .formatted(
                                each.path("line").asInt(),
                                Text.safe(each.path("message").asText())))
                .collect(Collectors.joining());
    }

    /** How the lines that a refused import names are to be shown. */
    String problems(JsonNode found) {
        return lines(found);
    }

    private CommandFailure refusal(String body, String otherwise) {
        JsonNode problem;
        try {
            problem = Json.read(body, JsonNode.class);
        } catch (InvalidValue notJson) {
            return new CommandFailure(otherwise);
        }
        if (json) {
            System.out.println(body);
        } else if (!problem.path("problems").isEmpty()) {
            System.err.println(problems(problem.path("problems")).replaceFirst("\\R", ""));
        }
        return new CommandFailure(problem.path("detail").asText(otherwise));
    }
}
