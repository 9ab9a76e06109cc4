package dev.sluice.cli.edge;

import picocli.CommandLine.Command;

/** {@code sluice learn}. */
@Command(
        name = "learn",
        description = "Say that the message on standard input is spam or is not.",
        preprocessor = MailHostCommand.TakeAllArguments.class)
public final class LearnCommand extends MailHostCommand {
    LearnCommand() {
        super("learn");
    }
}
