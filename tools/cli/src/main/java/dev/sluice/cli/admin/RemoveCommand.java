package dev.sluice.cli.admin;

import dev.sluice.command.api.Api;
import dev.sluice.command.api.Client;
import dev.sluice.command.terminal.CommandFailure;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.pattern.Dialect;
import dev.sluice.events.pattern.PatternLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import sluice.client.ApiException;
import sluice.client.api.ListsApi;
import sluice.client.model.EntryPage;
import sluice.client.model.EntryView;

/** {@code sluice remove}. */
@Command(name = "remove", description = "Remove allow or block entries, each as a change of its own.")
public final class RemoveCommand extends AdminCommand {
    private static final int PAGE = 10_000;

    @Parameters(
            paramLabel = "PATTERN",
            arity = "1..*",
            description = "In any spelling. If one is not there, nothing is removed.")
    private List<String> patterns = List.of();

    @Mixin
    private WriteScope target = new WriteScope();

    @Mixin
    private Waiting waiting = new Waiting();

    @Override
    Output run(Api api, Client client) throws ApiException {
        String scope = target.resolve(client, false);
        ListsApi lists = new ListsApi(client);
        List<EntryView> found = new ArrayList<>();
        for (String pattern :
                patterns.stream().map(RemoveCommand::canonical).distinct().toList()) {
            found.addAll(find(lists, scope, pattern));
        }
        Optional<String> last = Optional.empty();
        for (EntryView entry : found) {
            last = Client.changeOf(lists.deleteEntryWithHttpInfo(entry.getId(), scope, null));
        }
        return new Output(
                found.size() + " removed." + waiting.finish(client, last), "{\"removed\":%d}".formatted(found.size()));
    }

    private static List<EntryView> find(ListsApi lists, String scope, String pattern) throws ApiException {
        List<EntryView> found = new ArrayList<>();
        String after = null;
        do {
            EntryPage page = lists.listEntries(scope, after, null, PAGE, pattern);
            page.getEntries().stream()
                    .filter(entry -> canonical(entry.getPattern()).equals(pattern))
                    .forEach(found::add);
            after = page.getNext();
        } while (after != null);
        if (found.isEmpty()) {
            throw new CommandFailure("%s has no entry %s, so nothing was removed.".formatted(scope, pattern));
        }
        return found;
    }

    /** An entry that today's rules would refuse is found by its own spelling. */
    private static String canonical(String typed) {
        try {
            return Dialect.SLUICE.parse(typed, PatternLimits.NONE).pattern().canonical();
        } catch (InvalidValue refusedToday) {
            return typed;
        }
    }
}
