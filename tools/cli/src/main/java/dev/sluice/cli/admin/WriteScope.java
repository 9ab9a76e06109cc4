package dev.sluice.cli.admin;

import dev.sluice.command.api.Client;
import dev.sluice.command.terminal.CommandFailure;
import dev.sluice.command.terminal.Text;
import dev.sluice.events.scope.ScopeName;
import picocli.CommandLine.Option;
import sluice.client.ApiException;
import sluice.client.api.DirectoryApi;
import sluice.client.model.ScopeView;

/** The scope that a command writes to. A name can stand for another one, which the user is then told. */
final class WriteScope {
    @Option(names = "--scope", required = true, paramLabel = "SCOPE", description = AdminCommand.SCOPE)
    private ScopeName name = ScopeName.parse("provider");

    /** For a command that refuses a mailbox which the directory lacks, unless it is to {@code add} that. */
    String resolve(Client client, boolean add) throws ApiException {
        ScopeView found = new DirectoryApi(client).getScope(name.toString());
        if (!found.getListed() && !add) {
            throw new CommandFailure("there is no mailbox %s. Check the spelling, or add it with sluice directory add."
                    .formatted(found.getName()));
        }
        return announced(found);
    }

    /** The remark goes to standard error, so that a pipe gets only the result. */
    private String announced(ScopeView found) {
        if (!found.getListed()) {
            System.err.println(Text.safe(
                    "There is no mailbox %s, so this adds it. If the name is misspelt: sluice directory remove %s"
                            .formatted(found.getName(), found.getScope())));
        } else if (!found.getScope().equals(name.toString())) {
            System.err.println(
                    Text.safe("%s leads to %s, so this applies to all of that.".formatted(name, found.getScope())));
        }
        return found.getScope();
    }
}
