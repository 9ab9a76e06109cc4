package dev.sluice.edge.command;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.InvalidValue;
import dev.sluice.mailhost.dovecot.LearnCommand;
import dev.sluice.mailhost.dovecot.TidyCommand;
import dev.sluice.mailhost.postfix.PostfixCommand;
import java.io.IOException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The node's command line. */
@Command(
        name = "edge-node",
        description = "With no command, runs an edge node. check, tidy and learn ask a running one.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Commands.Version.class,
        subcommands = {CheckCommand.class, TidyCommand.class, LearnCommand.class, PostfixCommand.class})
public final class Commands {
    Commands() {}

    public static int run(String... arguments) {
        return new CommandLine(new Commands())
                // The sluice command passes some of its own on, and their usage must name what the user typed.
                .setCommandName(System.getenv().getOrDefault("SLUICE_COMMAND_NAME", "edge-node"))
                .setExpandAtFiles(false)
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (!(failure instanceof IOException || failure instanceof InvalidValue)) {
                        throw failure;
                    }
                    command.getErr().println(command.getCommandName() + ": " + failure.getMessage());
                    return 1;
                })
                .execute(arguments);
    }

    static final class Version implements CommandLine.IVersionProvider {
        private static final String NUMBER =
                requireNonNullElse(Commands.class.getPackage().getImplementationVersion(), "(not packaged)");

        @Override
        public String[] getVersion() {
            return new String[] {"edge-node " + NUMBER};
        }
    }
}
