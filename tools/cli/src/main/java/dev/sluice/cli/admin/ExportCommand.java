package dev.sluice.cli.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.command.api.Api;
import dev.sluice.command.api.Connection;
import dev.sluice.command.terminal.CommandFailure;
import dev.sluice.events.scope.ScopeName;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code sluice export}. Its output is a file, so it has no {@code --json}. */
@Command(
        name = "export",
        description = "Print a scope's entries as CSV that imports back the same.",
        footer = Connection.HELP,
        sortOptions = false)
public final class ExportCommand implements Callable<Integer> {
    @Mixin
    private Connection connection = new Connection();

    @Option(names = "--scope", required = true, paramLabel = "SCOPE", description = AdminCommand.SCOPE)
    private ScopeName scope = ScopeName.parse("provider");

    @Override
    public Integer call() throws IOException {
        System.out.writeBytes(connection
                .open()
                .get("/api/v1/lists/%s/export".formatted(Api.encode(scope)))
                .text()
                .getBytes(UTF_8));
        if (System.out.checkError()) {
            throw new CommandFailure("the export could not be written whole");
        }
        return 0;
    }
}
