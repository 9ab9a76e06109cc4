package dev.sluice.cli.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.command.api.Api;
import dev.sluice.command.api.Client;
import dev.sluice.command.terminal.CommandFailure;
import dev.sluice.command.terminal.Table;
import dev.sluice.command.terminal.Text;
import dev.sluice.events.scope.ScopeName;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import sluice.client.ApiException;
import sluice.client.ApiResponse;
import sluice.client.api.DirectoryApi;
import sluice.client.api.KeysApi;
import sluice.client.model.ItemEdit;
import sluice.client.model.NewAccount;
import sluice.client.model.NewDomain;
import sluice.client.model.NewGroup;
import sluice.client.model.NewMailbox;
import sluice.client.model.ScopeItem;
import sluice.client.model.ScopeItemPage;
import sluice.client.model.UserType;

/** {@code sluice directory}. */
@Command(
        name = "directory",
        description = "List, add, move or remove accounts, domains, groups and mailboxes.",
        subcommands = {
            DirectoryCommand.ListItems.class,
            DirectoryCommand.Add.class,
            DirectoryCommand.Move.class,
            DirectoryCommand.Remove.class
        })
public final class DirectoryCommand {
    private DirectoryCommand() {}

    @Command(name = "list", description = "List what is directly in a scope, or search all below it.")
    static final class ListItems extends AdminCommand {
        @Option(names = "--scope", paramLabel = "SCOPE", description = SCOPE_OR_OWN)
        private @Nullable ScopeName scope;

        @Option(names = "--search", paramLabel = "TEXT", description = "Part of a name.")
        private @Nullable String search;

        @Mixin
        private Paging paging = new Paging();

        @Override
        Output run(Api api, Client client) throws ApiException {
            String within = scope == null ? new KeysApi(client).getOwnKey().getScope() : scope.toString();
            ScopeItemPage page = new DirectoryApi(client).listScopeItems(within, paging.after, paging.limit, search);
            Table table = new Table("SCOPE", "NAME", "ALIAS OF");
            page.getItems().forEach(item -> table.add(item.getScope(), item.getName(), item.getAliasOf()));
            paging.sayIfMore(page.getNext());
            return new Output(table.orElse("There is nothing here."), client.lastAnswer());
        }
    }

    @Command(name = "add", description = "Add an item, and print its scope.")
    static final class Add extends AdminCommand {
        @Parameters(
                index = "0",
                paramLabel = "KIND",
                description = "One of ${COMPLETION-CANDIDATES}. A list is a mailing list or a forwarder.")
        private Item item = Item.MAILBOX;

        @Parameters(
                index = "1",
                paramLabel = "NAME",
                description = "Its name or its address. The alias *@DOMAIN is the catch-all.")
        private String name = "";

        @Option(
                names = "--in",
                paramLabel = "NAME",
                description = "A domain's account, a group's domain, or a mailbox's group.")
        private @Nullable String owner;

        @Option(
                names = "--alias-of",
                paramLabel = "NAME",
                description = "Makes a domain or a mailbox an alias of that one.")
        private @Nullable String aliasOf;

        @Option(names = "--id", paramLabel = "N", description = "An account's number.")
        private @Nullable Long id;

        @Option(names = "--password-stdin", description = "Read a mailbox's password from standard input.")
        private boolean password;

        enum Item {
            ACCOUNT,
            DOMAIN,
            GROUP,
            MAILBOX,
            LIST;

            @Override
            public String toString() {
                return name().toLowerCase(Locale.ROOT);
            }
        }

        @Override
        Output run(Api api, Client client) throws ApiException, IOException {
            refuseUnless(id == null || item == Item.ACCOUNT, "--id");
            refuseUnless(owner == null || item != Item.ACCOUNT, "--in");
            refuseUnless(aliasOf == null || item == Item.DOMAIN || item == Item.MAILBOX, "--alias-of");
            refuseUnless(!password || item == Item.MAILBOX, "--password-stdin");
            DirectoryApi directory = new DirectoryApi(client);
            ScopeItem added = switch (item) {
                case ACCOUNT ->
                    directory.createAccount(new NewAccount().name(name).id(id));
                case DOMAIN ->
                    directory.createDomain(
                            new NewDomain().name(name).account(owner).aliasOf(aliasOf));
                case GROUP ->
                    directory.createGroup(new NewGroup()
                            .name(name)
                            .domain(Optional.ofNullable(owner)
                                    .orElseThrow(() -> new CommandFailure("name the group's domain with --in."))));
                case MAILBOX, LIST ->
                    directory.createMailbox(new NewMailbox()
                            .address(name)
                            .group(owner)
                            .aliasOf(aliasOf)
                            .type(item == Item.LIST ? UserType.MAILING_LIST : null)
                            .password(
                                    password
                                            ? new String(System.in.readAllBytes(), UTF_8).replaceFirst("\\R$", "")
                                            : null));
            };
            return new Output(Text.safe(added.getScope()), client.lastAnswer());
        }

        private void refuseUnless(boolean fits, String option) {
            if (!fits) {
                throw new CommandFailure("%s is not for this kind of item: %s.".formatted(option, item));
            }
        }
    }

    @Command(
            name = "move",
            description = "Move a domain or a mailbox, point an alias elsewhere, or rename an account or a group.")
    static final class Move extends AdminCommand {
        @Parameters(paramLabel = "SCOPE", description = SCOPE)
        private ScopeName scope = ScopeName.parse("provider");

        @Option(
                names = "--in",
                paramLabel = "NAME",
                description = "A domain's new account, or a mailbox's new group. Empty is no group.")
        private @Nullable String owner;

        @Option(names = "--alias-of", paramLabel = "NAME", description = "An alias's new target.")
        private @Nullable String aliasOf;

        @Option(names = "--name", paramLabel = "NAME", description = "An account's or a group's new name.")
        private @Nullable String name;

        @Mixin
        private Waiting waiting = new Waiting();

        @Override
        Output run(Api api, Client client) throws ApiException {
            ItemEdit edit = new ItemEdit().aliasOf(aliasOf).name(name);
            ApiResponse<ScopeItem> write = new DirectoryApi(client)
                    .editScopeWithHttpInfo(
                            scope.toString(),
                            scope instanceof ScopeName.OfDomain ? edit.account(owner) : edit.group(owner));
            String answer = client.lastAnswer();
            Optional<String> change = Client.changeOf(write);
            return new Output(
                    change.isEmpty() ? "Nothing changed." : "Moved." + waiting.finish(client, change), answer);
        }
    }

    @Command(
            name = "remove",
            description =
                    "Remove an item with its settings, lists, keys and message log. An alias is removed as itself.")
    static final class Remove extends AdminCommand {
        @Parameters(paramLabel = "SCOPE", description = SCOPE)
        private ScopeName scope = ScopeName.parse("provider");

        @Option(names = "--yes", description = "Needed for all but a mailbox, since what is in it goes too.")
        private boolean yes;

        @Mixin
        private Waiting waiting = new Waiting();

        @Override
        Output run(Api api, Client client) throws ApiException {
            if (!yes && !(scope instanceof ScopeName.OfMailbox)) {
                throw new CommandFailure("removing %s cannot be undone. If you are sure, add --yes.".formatted(scope));
            }
            return new Output(
                    "Removed."
                            + waiting.finish(
                                    client,
                                    Client.changeOf(
                                            new DirectoryApi(client).deleteScopeWithHttpInfo(scope.toString()))),
                    "{}");
        }
    }
}
