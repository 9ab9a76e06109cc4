package dev.sluice.cli.admin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sluice.command.api.Api;
import dev.sluice.command.api.Client;
import dev.sluice.command.terminal.Table;
import dev.sluice.command.terminal.Text;
import dev.sluice.events.topic.Json;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import sluice.client.ApiException;
import sluice.client.api.KeysApi;
import sluice.client.api.MessagesApi;
import sluice.client.api.NodesApi;
import sluice.client.model.Day;
import sluice.client.model.Node;
import sluice.client.model.OwnKey;

/** {@code sluice status}. */
@Command(name = "status", description = "Show the key in use, the health, the edge nodes and today's mail.")
public final class StatusCommand extends AdminCommand {
    @Override
    Output run(Api api, Client client) throws ApiException {
        ObjectNode answers = JsonNodeFactory.instance.objectNode();
        List<String> parts = new ArrayList<>();
        OwnKey key = new KeysApi(client).getOwnKey();
        answers.set("key", Json.read(client.lastAnswer(), JsonNode.class));
        parts.add("%s, with the role %s on %s".formatted(api.url(), key.getRole(), Text.safe(key.getScope())));
        if (key.getScope().equals("provider")) {
            parts.add(HealthCommand.summary(new NodesApi(client).getHealth()));
            answers.set("health", Json.read(client.lastAnswer(), JsonNode.class));
            Table nodes = new Table("NODE", "STATE", "BEHIND", "LAST HEARD");
            for (Node node : new NodesApi(client).listNodes().getNodes()) {
                nodes.add(node.getId(), node.getState(), node.getBehind(), node.getLastHeard());
            }
            answers.set("nodes", Json.read(client.lastAnswer(), JsonNode.class).get("nodes"));
            parts.add(nodes.orElse("No edge node has been heard. Until one runs, no policy reaches mail."));
        }
        try {
            String today = LocalDate.now(ZoneOffset.UTC).toString();
            List<Day> days =
                    new MessagesApi(client).getStatistics(null, today, today).getDays();
            answers.set("today", Json.read(client.lastAnswer(), JsonNode.class));
            parts.add(days.stream()
                    .map(day -> "Today (UTC): %s clean, %s possible spam, %s spam"
                            .formatted(
                                    Text.number(day.getClean()),
                                    Text.number(day.getPossibleSpam()),
                                    Text.number(day.getSpam())))
                    .findFirst()
                    .orElse("No mail has been recorded today (UTC)."));
        } catch (ApiException logIsAway) {
            parts.add("The message log does not answer. Mail is not affected.");
        }
        return new Output(String.join(System.lineSeparator().repeat(2), parts), answers.toString());
    }
}
