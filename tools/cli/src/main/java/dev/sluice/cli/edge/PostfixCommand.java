package dev.sluice.cli.edge;

import dev.sluice.launcher.process.LaunchFailure;
import dev.sluice.launcher.up.ConnectionInfo;
import dev.sluice.launcher.up.DataFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Stack;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;

/** {@code sluice postfix}: runs the edge node's {@code postfix} with the same arguments. Sluice need not be running. */
@Command(
        name = "postfix",
        description = "Connect this host's Postfix to Sluice, check that, or undo it.",
        preprocessor = PostfixCommand.TakeAllArguments.class)
public final class PostfixCommand implements Callable<Integer> {
    private final List<String> arguments = new ArrayList<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        EdgeProgram program = new EdgeProgram("postfix", arguments);
        if (!program.namesANode()) {
            runningHere().ifPresent(program::defaultToNodeOf);
        }
        return program.run();
    }

    private static Optional<ConnectionInfo> runningHere() {
        try {
            return new DataFolder(Path.of(".sluice")).connection();
        } catch (IOException | LaunchFailure unreadable) {
            // It may be another user's. Editing Postfix's files needs no node, so that must not stop the command.
            return Optional.empty();
        }
    }

    /** Keeps picocli from reading the arguments, so that even {@code --help} reaches the edge node. */
    static final class TakeAllArguments implements IParameterPreprocessor {
        @Override
        public boolean preprocess(Stack<String> unread, CommandSpec command, ArgSpec unused, Map<String, Object> info) {
            PostfixCommand postfix = (PostfixCommand) command.userObject();
            while (!unread.isEmpty()) {
                postfix.arguments.add(unread.pop());
            }
            return true;
        }
    }
}
