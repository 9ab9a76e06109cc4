package dev.sluice.cli.data;

import dev.sluice.launcher.backup.Manifest;
import dev.sluice.launcher.backup.Restore;
import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.process.LaunchFailure;
import dev.sluice.launcher.process.Steps;
import dev.sluice.launcher.up.DataFolder;
import dev.sluice.launcher.up.Recovery;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that repair or restore a data folder. */
public abstract class RecoveryCommand extends DataCommand {
    private static final String DONE = "Done";

    @Option(names = "--port", paramLabel = "N", description = "As for up, when Sluice is not up (${DEFAULT-VALUE}).")
    private int port = 8080;

    abstract String run(Recovery recovery) throws IOException;

    @Override
    final String run(DataFolder folder, Steps steps) throws IOException {
        return run(new Recovery(folder, port, steps));
    }

    /** {@code sluice restore}. */
    @Command(name = "restore", description = "Make a data folder from a file that backup wrote.")
    public static final class FromBackup extends RecoveryCommand {
        @Parameters(paramLabel = "PATH", description = "The backup. The data folder must be empty or new.")
        private Path file = Path.of("");

        @Override
        String run(Recovery recovery) throws IOException {
            Manifest backup = new Restore(recovery, System.getenv(), version()).from(file);
            return "Restored the backup of %s in %s. Start Sluice on it, and edge nodes will follow."
                    .formatted(backup.time(), recovery.folder().path());
        }
    }

    /** {@code sluice rebuild}. */
    @Command(name = "rebuild", description = "Build the effective view again from the topics.")
    public static final class Rebuild extends RecoveryCommand {
        @Override
        String run(Recovery recovery) throws IOException {
            recovery.rebuild();
            return DONE;
        }
    }

    /** {@code sluice republish}. */
    @Command(name = "republish", description = "Fill the topics again from the databases, after Kafka lost its data.")
    public static final class Republish extends RecoveryCommand {
        @Override
        String run(Recovery recovery) throws IOException {
            recovery.republish();
            return DONE;
        }
    }

    /** {@code sluice restored}. */
    @Command(name = "restored", description = "Make the topics agree with databases that you restored yourself.")
    public static final class Restored extends RecoveryCommand {
        @Parameters(
                paramLabel = "SERVICE",
                description = "Those whose database was restored, such as tolerance-service. All if left out.")
        private List<String> names = List.of();

        @Override
        String run(Recovery recovery) throws IOException {
            List<String> known =
                    Component.services().stream().map(Component::module).toList();
            for (String name : names) {
                if (!known.contains(name)) {
                    throw new LaunchFailure(
                            "%s is not a service. They are %s".formatted(name, String.join(", ", known)));
                }
            }
            recovery.restored(Component.services().stream()
                    .filter(service -> names.isEmpty() || names.contains(service.module()))
                    .toList());
            return DONE;
        }
    }
}
