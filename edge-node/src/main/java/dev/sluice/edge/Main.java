package dev.sluice.edge;

import dev.sluice.edge.command.Commands;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.annotations.QuarkusMain;

/** Runs the node, or with arguments one of its commands. A command starts no server. */
@QuarkusMain
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        if (arguments.length > 0) {
            System.exit(Commands.run(arguments));
        }
        Quarkus.run();
    }
}
