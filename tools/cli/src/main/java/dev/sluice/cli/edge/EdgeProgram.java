package dev.sluice.cli.edge;

import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.process.Installation;
import dev.sluice.launcher.up.ConnectionInfo;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** One run of the edge node's program with a command, on this process's terminal. */
final class EdgeProgram {
    private static final String URL = "SLUICE_EDGE_URL";
    private static final String TOKEN = "SLUICE_EDGE_TOKEN";

    private final List<String> arguments;
    private final ProcessBuilder process;

    EdgeProgram(String command, List<String> arguments) {
        List<String> line = new ArrayList<>(Installation.current().command(Component.EDGE));
        line.add(command);
        line.addAll(arguments);
        this.arguments = arguments;
        this.process = new ProcessBuilder(line).inheritIO();
        process.environment().put("SLUICE_COMMAND_NAME", "sluice");
    }

    /** Whether the user chose a node. The local node's token must not be sent to that one. */
    boolean namesANode() {
        return process.environment().containsKey(URL) || arguments.stream().anyMatch(word -> word.startsWith("--edge"));
    }

    void useNodeOf(ConnectionInfo sluice) {
        process.environment().put(URL, sluice.edge());
        process.environment().put(TOKEN, sluice.edgeToken());
    }

    /** As {@link #useNodeOf}, but a token that the user has set stays. */
    void defaultToNodeOf(ConnectionInfo sluice) {
        process.environment().putIfAbsent(URL, sluice.edge());
        process.environment().putIfAbsent(TOKEN, sluice.edgeToken());
    }

    /** Returns the program's exit status. */
    int run() throws IOException, InterruptedException {
        return process.start().waitFor();
    }
}
