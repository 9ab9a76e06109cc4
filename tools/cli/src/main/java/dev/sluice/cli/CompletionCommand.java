package dev.sluice.cli;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code sluice completion}. */
@Command(
        name = "completion",
        description = "Print the completion script for bash and zsh.",
        footer = "%nTo use it: source <(sluice completion)")
public final class CompletionCommand implements Runnable {
    @Spec
    private @Nullable CommandSpec self;

    @Override
    public void run() {
        CommandSpec sluice = Objects.requireNonNull(self).root();
        System.out.print(AutoComplete.bash(sluice.name(), sluice.commandLine()));
    }
}
