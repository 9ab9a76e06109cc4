package dev.sluice.cli.admin;

import dev.sluice.command.api.Api;
import dev.sluice.command.api.Client;
import dev.sluice.command.terminal.Table;
import dev.sluice.events.scope.ScopeName;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import sluice.client.ApiException;
import sluice.client.api.KeysApi;
import sluice.client.model.CreatedKey;
import sluice.client.model.KeyPage;
import sluice.client.model.KeyView;
import sluice.client.model.NewKey;
import sluice.client.model.Role;

/** {@code sluice keys}, with {@code add} and {@code revoke}. */
@Command(
        name = "keys",
        description = "List, add or revoke API keys.",
        subcommands = {KeysCommand.Add.class, KeysCommand.Revoke.class})
public final class KeysCommand extends AdminCommand {
    @Mixin
    private Paging paging = new Paging();

    enum Power {
        READ,
        WRITE,
        ADMIN;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Override
    Output run(Api api, Client client) throws ApiException {
        KeyPage page = new KeysApi(client).listKeys(paging.after, paging.limit);
        Table table = new Table("ID", "ROLE", "SCOPE", "MADE", "NAME");
        for (KeyView key : page.getKeys()) {
            table.add(key.getId(), key.getRole(), key.getScope(), key.getCreatedAt(), key.getName());
        }
        paging.sayIfMore(page.getNext());
        return new Output(table.orElse("No key has been made."), client.lastAnswer());
    }

    @Command(name = "add", description = "Make a key, and print it. It is shown only this once.")
    static final class Add extends AdminCommand {
        @Parameters(paramLabel = "NAME", description = "Who or what it is for.")
        private String name = "";

        @Option(
                names = "--scope",
                required = true,
                paramLabel = "SCOPE",
                description = "provider, account:12, domain:example.com or mailbox:ann@example.com.")
        private ScopeName scope = ScopeName.parse("provider");

        @Option(
                names = "--role",
                required = true,
                paramLabel = "ROLE",
                description = "One of ${COMPLETION-CANDIDATES}.")
        private Power role = Power.READ;

        @Override
        Output run(Api api, Client client) throws ApiException {
            CreatedKey made = new KeysApi(client)
                    .createKey(new NewKey().name(name).scope(scope.toString()).role(Role.fromValue(role.toString())));
            return new Output(made.getKey(), client.lastAnswer());
        }
    }

    @Command(name = "revoke", description = "Revoke a key, at once and in every API.")
    static final class Revoke extends AdminCommand {
        @Parameters(paramLabel = "ID", description = "The part of the key before its dot.")
        private String id = "";

        @Override
        Output run(Api api, Client client) throws ApiException {
            // If the whole key was given, its secret stays out of the URL.
            new KeysApi(client).revokeKey(id.split("\\.", -1)[0]);
            return new Output("Revoked.", "{}");
        }
    }
}
