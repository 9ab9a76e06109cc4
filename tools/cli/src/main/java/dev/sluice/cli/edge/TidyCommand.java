package dev.sluice.cli.edge;

import picocli.CommandLine.Command;

/** {@code sluice tidy}. */
@Command(
        name = "tidy",
        description = "Clean Dovecot's spam folders, and send the digests of Exchange quarantines.",
        preprocessor = MailHostCommand.TakeAllArguments.class)
public final class TidyCommand extends MailHostCommand {
    TidyCommand() {
        super("tidy");
    }
}
