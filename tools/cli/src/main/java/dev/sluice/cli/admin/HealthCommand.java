package dev.sluice.cli.admin;

import dev.sluice.command.api.Api;
import dev.sluice.command.api.Client;
import dev.sluice.command.terminal.CommandFailure;
import dev.sluice.command.terminal.Table;
import dev.sluice.command.terminal.Text;
import dev.sluice.launcher.process.LaunchFailure;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import sluice.client.ApiException;
import sluice.client.api.NodesApi;
import sluice.client.model.Health;

/** {@code sluice health}. */
@Command(
        name = "health",
        description = "Check all of Sluice. Exits 0 (ok), 1 (degraded) or 2 (down), as a Nagios plugin does.")
public final class HealthCommand extends AdminCommand {
    private static final List<String> BY_EXIT_STATUS = List.of("ok", "degraded", "down");

    @Override
    public Integer call() throws IOException {
        try {
            return super.call();
        } catch (CommandFailure | LaunchFailure e) {
            System.out.println("DOWN: " + Text.safe(String.valueOf(e.getMessage())));
            return BY_EXIT_STATUS.indexOf("down");
        }
    }

    @Override
    Output run(Api api, Client client) throws ApiException {
        Health health = new NodesApi(client).getHealth();
        Table table = new Table("CHECK", "STATUS", "DETAIL");
        health.getChecks().forEach(check -> table.add(check.getName(), check.getStatus(), check.getDetail()));
        return new Output(
                summary(health) + System.lineSeparator() + table.orElse(""),
                client.lastAnswer(),
                BY_EXIT_STATUS.indexOf(health.getStatus().toString()));
    }

    /** One line, which is all that a monitoring system shows at first. */
    static String summary(Health health) {
        String failing = health.getChecks().stream()
                .filter(check -> !check.getStatus().toString().equals("ok"))
                .map(check -> check.getName() + ": " + check.getDetail())
                .collect(Collectors.joining(" "));
        return health.getStatus().toString().toUpperCase(Locale.ROOT) + ": "
                + (failing.isEmpty()
                        ? "all %d checks pass".formatted(health.getChecks().size())
                        : Text.safe(failing));
    }
}
