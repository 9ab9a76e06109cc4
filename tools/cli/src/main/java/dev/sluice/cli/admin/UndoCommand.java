package dev.sluice.cli.admin;

import dev.sluice.command.api.Api;
import dev.sluice.command.api.Client;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import sluice.client.ApiException;
import sluice.client.api.ChangesApi;
import sluice.client.model.Undone;

/** {@code sluice undo}. */
@Command(name = "undo", description = "Put back what a change of settings or lists replaced.")
public final class UndoCommand extends AdminCommand {
    @Parameters(paramLabel = "CHANGE", description = "Its id, as sluice history shows it.")
    private String change = "";

    @Mixin
    private Waiting waiting = new Waiting();

    @Override
    Output run(Api api, Client client) throws ApiException {
        Undone undone = new ChangesApi(client).undoChange(change);
        String answer = client.lastAnswer();
        return new Output("Undone." + waiting.finish(client, Optional.of(undone.getId())), answer);
    }
}
