package dev.sluice.kit.command;

import io.quarkus.arc.All;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.QuarkusApplication;
import io.quarkus.runtime.annotations.QuarkusMain;
import jakarta.inject.Inject;
import java.util.List;

/** Every service's entry point: it serves, or runs the one command that it is given. */
@QuarkusMain
public final class ServiceMain {
    private ServiceMain() {}

    public static void main(String... arguments) {
        // Quarkus would refuse a raw % or | in a URL with an empty reply. UrlNormalizer answers in the API's own form.
        System.setProperty("vertx.disableURIValidation", "true");
        if (arguments.length == 0) {
            Quarkus.run(arguments);
            return;
        }
        System.setProperty("quarkus.http.host-enabled", "false");
        System.setProperty("quarkus.scheduler.enabled", "false");
        System.setProperty("sluice.consume", "false");
        // A command's statements work on whole tables.
        System.setProperty("sluice.limits.wait-time", "1h");
        Quarkus.run(Runner.class, arguments);
    }

    /** Finds the command and runs it. */
    public static class Runner implements QuarkusApplication {
        private final List<Command> commands;

        @Inject
        Runner(@All List<Command> commands) {
            this.commands = commands;
        }

        @Override
        public int run(String... arguments) throws InterruptedException {
            for (Command command : commands) {
                if (arguments.length == 1 && command.name().equals(arguments[0])) {
                    command.run();
                    return 0;
                }
            }
            System.err.println("With no argument the service serves. Its commands are:");
            commands.forEach(command -> System.err.printf("  %-10s %s%n", command.name(), command.summary()));
            return arguments[0].equals("--help") ? 0 : 2;
        }
    }
}
