package dev.sluice.cli.admin;

import dev.sluice.command.api.Api;
import dev.sluice.command.api.Client;
import dev.sluice.command.terminal.Table;
import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import sluice.client.ApiException;
import sluice.client.api.MessagesApi;
import sluice.client.model.Message;
import sluice.client.model.MessagePage;
import sluice.client.model.MessageReason;

/** {@code sluice messages}. */
@Command(name = "messages", description = "Search the message log, newest first.")
public final class MessagesCommand extends AdminCommand {
    @Mixin
    private MailFilters filters = new MailFilters();

    @Option(names = "--csv", description = "Print CSV, with times in UTC.")
    private boolean csv;

    @Mixin
    private Paging paging = new Paging();

    @Override
    Output run(Api api, Client client) throws ApiException {
        MessagePage page = new MessagesApi(client)
                .listMessages(
                        paging.after,
                        paging.limit,
                        filters.scope(),
                        filters.search,
                        filters.sender,
                        filters.since,
                        filters.until,
                        filters.verdict());
        Table table = new Table("TIME", "QUEUE ID", "FROM", "TO", "ACTION", "WHY", "SUBJECT");
        for (Message message : page.getMessages()) {

            table.add(
                    message.getTime(),
                    message.getQueueId(),
                    message.getSender(),
                    message.getRecipient(),
                    message.getAction().getType() + (message.getObserved() ? " (observed)" : ""),
                    why(message.getReason(), message.getScore()),
                    message.getSubject());
        }
        paging.sayIfMore(page.getNext());
        return new Output(
                csv ? table.csv() : table.orElse(page.getComplete() ? "There is no such message." : "None so far."),
                client.lastAnswer());
    }

    static String why(MessageReason reason, @Nullable BigDecimal score) {
        return (reason.getRule() + " " + Objects.requireNonNullElse(reason.getPattern(), Objects.toString(score, "")))
                .strip();
    }
}
