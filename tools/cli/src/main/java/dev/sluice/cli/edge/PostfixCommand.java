package dev.sluice.cli.edge;

import picocli.CommandLine.Command;

/** {@code sluice postfix}. */
@Command(
        name = "postfix",
        description = "Connect this host's Postfix to Sluice, check that, or undo it.",
        preprocessor = MailHostCommand.TakeAllArguments.class)
public final class PostfixCommand extends MailHostCommand {
    PostfixCommand() {
        super("postfix");
    }
}
