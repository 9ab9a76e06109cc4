package dev.sluice.cli.admin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sluice.command.api.Api;
import dev.sluice.command.api.Client;
import dev.sluice.command.terminal.CommandFailure;
import dev.sluice.command.terminal.Table;
import dev.sluice.command.terminal.Text;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.events.topic.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import sluice.client.ApiException;
import sluice.client.api.QuarantineApi;
import sluice.client.model.ItemPage;
import sluice.client.model.ItemState;
import sluice.client.model.MessageContent;
import sluice.client.model.QuarantineItem;
import sluice.client.model.ReleaseRequest;
import sluice.client.model.ReleaseResult;

/** {@code sluice quarantine}. */
@Command(
        name = "quarantine",
        description = "List, show, release or delete held and discarded mail.",
        subcommands = {
            QuarantineCommand.Search.class,
            QuarantineCommand.Show.class,
            QuarantineCommand.Release.class,
            QuarantineCommand.Delete.class
        })
public final class QuarantineCommand {
    private static final String ID = "As sluice quarantine list shows it.";

    private QuarantineCommand() {}

    private static void sayIfPartial(ItemPage nowClean) {
        if (!nowClean.getComplete() && nowClean.getNext() == null) {
            System.err.println("Not all kept mail could be judged. Try again, or name a narrower scope.");
        }
    }

    @Command(name = "list", description = "Search the kept mail, newest first.")
    static final class Search extends AdminCommand {
        @Mixin
        private MailFilters filters = new MailFilters();

        @Option(
                names = "--state",
                paramLabel = "STATE",
                description = "held, discarded, releasing, released, failed or deleted.")
        private @Nullable String state;

        @Option(
                names = "--now-clean",
                description =
                        "Only what today's settings would deliver, up to 1,000 a page. It takes no filter but the scope.")
        private boolean nowClean;

        @Mixin
        private Paging paging = new Paging();

        @Override
        Output run(Api api, Client client) throws ApiException {
            ItemPage page = find(new QuarantineApi(client));
            Table table = new Table("TIME", "ID", "STATE", "FROM", "TO", "WHY", "SUBJECT");
            for (QuarantineItem item : page.getItems()) {
                table.add(
                        item.getTime(),
                        item.getId(),
                        item.getState(),
                        item.getSender(),
                        item.getRecipient(),
                        MessagesCommand.why(item.getReason(), item.getScore()),
                        item.getSubject());
            }
            paging.sayIfMore(page.getNext());
            return new Output(
                    table.orElse(page.getComplete() ? "There is no such message." : "None so far."),
                    client.lastAnswer());
        }

        private ItemPage find(QuarantineApi quarantine) throws ApiException {
            if (!nowClean) {
                return quarantine.listQuarantine(
                        paging.after,
                        paging.limit,
                        filters.scope(),
                        filters.search,
                        filters.sender,
                        filters.since,
                        SetCommand.choice("--state", ItemState.values(), state),
                        filters.until,
                        filters.verdict());
            }
            if (state != null || filters.narrowTheScope()) {
                throw new CommandFailure("--now-clean takes no filter but --scope or --to.");
            }
            ItemPage page = quarantine.listNowClean(paging.after, filters.scope());
            sayIfPartial(page);
            return page;
        }
    }

    @Command(name = "show", description = "Show a message's state, header and text. The reading is recorded.")
    static final class Show extends AdminCommand {
        @Parameters(paramLabel = "ID", description = ID)
        private String id = "";

        @Override
        Output run(Api api, Client client) throws ApiException {
            QuarantineApi quarantine = new QuarantineApi(client);
            QuarantineItem item = quarantine.getQuarantineItem(id);
            ObjectNode answers = Json.read(client.lastAnswer(), ObjectNode.class);
            Table facts = new Table(
                    "State", item.getState() + (item.getFailure() == null ? "" : ": " + Text.safe(item.getFailure())));
            facts.add("For", Objects.requireNonNullElse(item.getDeliveredTo(), item.getMailbox()));
            facts.add("Why", MessagesCommand.why(item.getReason(), item.getScore()));
            facts.add("Kept until", item.getExpiresAt());
            item.getEvents().forEach(event -> facts.add(event.getWhat() + " by " + event.getBy(), event.getTime()));
            List<String> lines = new ArrayList<>();

            MessageContent content = quarantine.getQuarantineContent(id);
            answers.set("content", Json.read(client.lastAnswer(), JsonNode.class));
            content.getAttachments()
                    .forEach(file -> facts.add(
                            "Attachment",
                            "%s (%s, %s)"
                                    .formatted(
                                            file.getName(),
                                            file.getType(),
                                            Text.count(file.getSize(), "byte", "bytes"))));
            lines.add("");
            content.getHeaders().forEach(header -> lines.add(header.getName() + ": " + header.getValue()));
            lines.add("");
            lines.addAll(content.getText().lines().toList());
            if (content.getText().isBlank() && !content.getHtml().isBlank()) {
                lines.add("(It has only HTML, which --json prints, and the console shows.)");
            }
            if (!content.getComplete()) {
                lines.add("(Only a part of the message could be read.)");
            }
            String message = lines.stream()
                    .map(line -> System.lineSeparator() + Text.safe(line.replace('\t', ' ')))
                    .collect(Collectors.joining());
            return new Output(facts.orElse("") + message, answers.toString());
        }
    }

    @Command(
            name = "release",
            description =
                    "Deliver messages to their recipients, once each. Fails unless the mail server takes them all.")
    static final class Release extends AdminCommand {
        private static final int AT_A_TIME = 1000;

        @Parameters(paramLabel = "ID", description = ID)
        private List<String> ids = new ArrayList<>();

        @Option(names = "--now-clean", description = "In place of ids: all that today's settings would deliver.")
        private boolean nowClean;

        @Option(names = "--scope", paramLabel = "SCOPE", description = "For --now-clean. " + SCOPE_OR_OWN)
        private @Nullable ScopeName scope;

        @Option(
                names = "--wait",
                paramLabel = "SECONDS",
                description =
                        "How long to wait for the mail server (${DEFAULT-VALUE}). With 0, a queued release is a success.")
        private int seconds = 30;

        @Override
        Output run(Api api, Client client) throws ApiException {
            if (nowClean != ids.isEmpty() || (scope != null && !nowClean)) {
                throw new CommandFailure("name the messages by their ids, or give --now-clean and perhaps --scope.");
            }
            QuarantineApi quarantine = new QuarantineApi(client);
            List<String> wanted = nowClean ? allNowClean(quarantine) : ids;
            ObjectNode answers = JsonNodeFactory.instance.objectNode();
            ArrayNode results = answers.putArray("items");
            Table table = new Table("ID", "STATE", "WHY");
            boolean allTaken = true;
            for (int from = 0; from < wanted.size(); from += AT_A_TIME) {
                ReleaseRequest request =
                        new ReleaseRequest().ids(wanted.subList(from, Math.min(wanted.size(), from + AT_A_TIME)));
                for (ReleaseResult result :
                        quarantine.releaseQuarantineItems(request, seconds).getItems()) {
                    boolean queued = result.getState() == ItemState.RELEASING;
                    table.add(
                            result.getId(),
                            Objects.toString(result.getState(), "refused"),
                            queued ? "It is queued for an edge node." : result.getFailure());
                    allTaken &= result.getState() == ItemState.RELEASED || (queued && seconds == 0);
                }
                Json.read(client.lastAnswer(), JsonNode.class).path("items").forEach(results::add);
            }
            return new Output(
                    table.orElse("No kept message would be delivered today."), answers.toString(), allTaken ? 0 : 1);
        }

        private List<String> allNowClean(QuarantineApi quarantine) throws ApiException {
            List<String> found = new ArrayList<>();
            String after = null;
            do {
                ItemPage page = quarantine.listNowClean(after, spelled(scope));
                page.getItems().forEach(item -> found.add(item.getId()));
                sayIfPartial(page);
                after = page.getNext();
            } while (after != null);
            return found;
        }
    }

    @Command(name = "delete", description = "Delete messages for good. If one is not there, it deletes none.")
    static final class Delete extends AdminCommand {
        @Parameters(paramLabel = "ID", arity = "1..*", description = ID)
        private List<String> ids = new ArrayList<>();

        @Override
        Output run(Api api, Client client) throws ApiException {
            QuarantineApi quarantine = new QuarantineApi(client);
            List<String> distinct = ids.stream().distinct().toList();
            for (String id : distinct) {
                quarantine.getQuarantineItem(id);
            }
            for (String id : distinct) {
                quarantine.deleteQuarantineItem(id);
            }
            return new Output(Text.count(distinct.size(), "message", "messages") + " deleted.", "{}");
        }
    }
}
