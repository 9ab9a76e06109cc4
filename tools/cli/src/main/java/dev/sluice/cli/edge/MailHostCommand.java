package dev.sluice.cli.edge;

import dev.sluice.launcher.process.LaunchFailure;
import dev.sluice.launcher.up.ConnectionInfo;
import dev.sluice.launcher.up.DataFolder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Stack;
import java.util.concurrent.Callable;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;

/** Runs one of the edge node's commands for a mail host, with the same arguments. */
abstract class MailHostCommand implements Callable<Integer> {
    private final String name;
    private final List<String> arguments = new ArrayList<>();

    MailHostCommand(String name) {
        this.name = name;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        EdgeProgram program = new EdgeProgram(name, arguments);
        if (!program.namesANode()) {
            runningHere().ifPresent(program::defaultToNodeOf);
        }
        return program.run();
    }

    private static Optional<ConnectionInfo> runningHere() {
        try {
            return new DataFolder(DataFolder.usualPath()).connection();
        } catch (IOException | LaunchFailure unreadable) {
            // It may be another user's. Editing Postfix's files needs no node, so that must not stop the command.
            return Optional.empty();
        }
    }

    /** Keeps picocli from reading the arguments, so that even {@code --help} reaches the edge node. */
    static final class TakeAllArguments implements IParameterPreprocessor {
        @Override
        public boolean preprocess(Stack<String> unread, CommandSpec command, ArgSpec unused, Map<String, Object> info) {
            MailHostCommand target = (MailHostCommand) command.userObject();
            while (!unread.isEmpty()) {
                target.arguments.add(unread.pop());
            }
            return true;
        }
    }
}
