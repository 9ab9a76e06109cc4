package dev.sluice.cli.admin;

import dev.sluice.command.api.Client;
import dev.sluice.command.terminal.CommandFailure;
import dev.sluice.command.terminal.Text;
import java.util.Optional;
import picocli.CommandLine.Option;
import sluice.client.ApiException;
import sluice.client.api.ChangesApi;
import sluice.client.model.Liveness;

/** Whether a write waits until it is live. */
final class Waiting {
    private static final int SECONDS = 60;

    @Option(names = "--wait", description = "Wait up to a minute until every edge node answers with it. Fails if not.")
    private boolean wanted;

    /** Gives what there is to say about the change, after a space. */
    String finish(Client client, Optional<String> change) throws ApiException {
        if (change.isEmpty()) {
            return "";
        }
        if (!wanted) {
            return " Change %s.".formatted(change.get());
        }
        Liveness status = new ChangesApi(client).getChange(change.get(), SECONDS);
        if (!status.getLive()) {
            throw new CommandFailure("the change %s is saved, but not live after %d seconds. See sluice status."
                    .formatted(change.get(), SECONDS));
        }
        long nodes = status.getNodes().stream().filter(node -> node.getLive()).count();
        return " Change %s is live on %s.".formatted(change.get(), Text.count(nodes, "node", "nodes"));
    }
}
