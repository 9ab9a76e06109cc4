package dev.sluice.cli.admin;

import dev.sluice.command.api.Api;
import dev.sluice.command.api.Client;
import dev.sluice.command.terminal.Table;
import dev.sluice.events.scope.ScopeName;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import sluice.client.ApiException;
import sluice.client.api.MessagesApi;
import sluice.client.model.Message;
import sluice.client.model.MessagePage;
import sluice.client.model.Verdict;

/** {@code sluice messages}. */
@Command(name = "messages", description = "Search the message log, newest first.")
public final class MessagesCommand extends AdminCommand {
    @Option(names = "--scope", paramLabel = "SCOPE", description = SCOPE_OR_OWN)
    private @Nullable ScopeName scope;

    @Option(names = "--to", paramLabel = "ADDRESS", description = "Only mail for this mailbox, in place of --scope.")
    private @Nullable String to;

    @Option(names = "--csv", description = "Print CSV, with times in UTC.")
    private boolean csv;

    @Option(
            names = "--sender",
            paramLabel = "TEXT",
            description = "An address, a domain and its subdomains, or a name.")
    private @Nullable String sender;

    @Option(names = "--search", paramLabel = "TEXT", description = "A queue id, a Message-ID, or part of a subject.")
    private @Nullable String search;

    @Option(names = "--verdict", paramLabel = "VERDICT", description = "One of ${COMPLETION-CANDIDATES}.")
    private @Nullable Wanted verdict;

    @Option(
            names = "--since",
            paramLabel = "TIME",
            description = "A date in UTC, an RFC 3339 time, or an age such as 1h.")
    private @Nullable String since;

    @Option(names = "--until", paramLabel = "TIME", description = "The same. A date's whole day counts.")
    private @Nullable String until;

    @Mixin
    private Paging paging = new Paging();

    enum Wanted {
        CLEAN,
        POSSIBLE_SPAM,
        SPAM;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Override
    Output run(Api api, Client client) throws ApiException {
        MessagePage page = new MessagesApi(client)
                .listMessages(
                        paging.after,
                        paging.limit,
                        to == null ? spelled(scope) : "mailbox:" + to,
                        search,
                        sender,
                        since,
                        until,
                        verdict == null ? null : Verdict.fromValue(verdict.toString()));
        Table table = new Table("TIME", "QUEUE ID", "FROM", "TO", "ACTION", "WHY", "SUBJECT");
        for (Message message : page.getMessages()) {
            Object detail = Objects.requireNonNullElse(
                    message.getReason().getPattern(), Objects.toString(message.getScore(), ""));
            table.add(
                    message.getTime(),
                    message.getQueueId(),
                    message.getSender(),
                    message.getRecipient(),
                    message.getAction().getType() + (message.getObserved() ? " (observed)" : ""),
                    (message.getReason().getRule() + " " + detail).strip(),
                    message.getSubject());
        }
        paging.sayIfMore(page.getNext());
        return new Output(
                csv ? table.csv() : table.orElse(page.getComplete() ? "There is no such message." : "None so far."),
                client.lastAnswer());
    }
}
