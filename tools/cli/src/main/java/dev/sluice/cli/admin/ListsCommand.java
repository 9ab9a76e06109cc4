package dev.sluice.cli.admin;

import dev.sluice.command.api.Api;
import dev.sluice.command.api.Client;
import dev.sluice.command.terminal.Table;
import dev.sluice.events.scope.ScopeName;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import sluice.client.ApiException;
import sluice.client.api.ListsApi;
import sluice.client.model.EntryPage;
import sluice.client.model.EntryView;

/** {@code sluice lists}. */
@Command(name = "lists", description = "Show a scope's own allow and block entries.")
public final class ListsCommand extends AdminCommand {
    @Option(names = "--scope", required = true, paramLabel = "SCOPE", description = SCOPE)
    private ScopeName scope = ScopeName.parse("provider");

    @Option(names = "--search", paramLabel = "TEXT", description = "Part of a pattern or a note.")
    private @Nullable String search;

    @Mixin
    private Paging paging = new Paging();

    @Override
    Output run(Api api, Client client) throws ApiException {
        EntryPage page = new ListsApi(client).listEntries(scope.toString(), paging.after, null, paging.limit, search);
        Table table = new Table("KIND", "PATTERN", "TERMS", "EXPIRES", "NOTE");
        for (EntryView entry : page.getEntries()) {
            String terms = (entry.getEnforced() ? "enforced " : "")
                    + (Boolean.TRUE.equals(entry.getVerified()) ? "verified" : "");
            table.add(entry.getKind(), entry.getPattern(), terms.strip(), entry.getExpiresAt(), entry.getNote());
        }
        paging.sayIfMore(page.getNext());
        return new Output(table.orElse("There is no such entry."), client.lastAnswer());
    }
}
