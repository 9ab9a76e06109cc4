package dev.sluice.cli.admin;

import dev.sluice.command.api.Api;
import dev.sluice.command.api.Client;
import dev.sluice.command.terminal.Table;
import dev.sluice.command.terminal.Text;
import dev.sluice.events.scope.ScopeName;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import sluice.client.ApiException;
import sluice.client.api.ChangesApi;
import sluice.client.model.ChangePage;
import sluice.client.model.ChangeView;

/** {@code sluice history}. */
@Command(name = "history", description = "Show who changed what, newest first.")
public final class HistoryCommand extends AdminCommand {
    @Option(names = "--scope", paramLabel = "SCOPE", description = SCOPE_OR_OWN)
    private @Nullable ScopeName scope;

    @Mixin
    private Paging paging = new Paging();

    @Override
    Output run(Api api, Client client) throws ApiException {
        ChangePage page = new ChangesApi(client).listChanges(paging.after, paging.limit, spelled(scope));
        Table table = new Table("TIME", "CHANGE", "BY", "SCOPE", "WHAT");
        for (ChangeView change : page.getChanges()) {
            table.add(
                    change.getTime(),
                    change.getId(),
                    change.getKeyName() == null ? change.getKey() : change.getKeyName(),
                    change.getScope(),
                    summary(change));
        }
        paging.sayIfMore(page.getNext());
        return new Output(table.orElse("Nothing has been changed here."), client.lastAnswer());
    }

    private static String summary(ChangeView change) {
        boolean removed = change.getAfter().isEmpty();
        List<Map<String, Object>> facts = removed ? change.getBefore() : change.getAfter();
        if (facts.isEmpty()) {
            return "";
        }
        String subject = Stream.of("kind", "type", "spelling", "name")
                .map(field -> facts.get(0).get(field))
                .filter(Objects::nonNull)
                .map(word -> word.toString().replaceFirst("^(quarantine|attachment)-rules$", "$1 rules"))
                .collect(Collectors.joining(" "));
        String verb = removed ? "removed " : change.getBefore().isEmpty() ? "added " : "changed ";
        return verb
                + subject
                + (change.getCount() > 1 ? ", and %s more".formatted(Text.number(change.getCount() - 1)) : "");
    }
}
