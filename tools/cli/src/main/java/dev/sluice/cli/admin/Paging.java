package dev.sluice.cli.admin;

import dev.sluice.command.terminal.Text;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which page of a list to show. */
final class Paging {
    @Option(names = "--limit", paramLabel = "N", description = "At most this many rows (${DEFAULT-VALUE}).")
    int limit = 100;

    @Option(names = "--after", paramLabel = "TEXT", description = "Go on where an earlier page ended.")
    @Nullable
    String after;

    /** The remark goes to standard error, so that a pipe gets only the rows. */
    void sayIfMore(@Nullable String next) {
        if (next != null) {
            System.err.println("There is more. Go on with --after " + Text.safe(next));
        }
    }
}
