package dev.sluice.cli.data;

import dev.sluice.command.terminal.Progress;
import dev.sluice.launcher.process.Steps;
import dev.sluice.launcher.up.DataFolder;
import java.io.IOException;
import java.lang.module.ModuleDescriptor.Version;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.Option;

/** A long job on a data folder, which shows its progress. */
abstract class DataCommand implements Callable<Integer> {
    @Option(names = "--data", paramLabel = "DIR", description = "The data folder (${DEFAULT-VALUE}).")
    private Path data = DataFolder.usualPath();

    private record Shown(Progress progress) implements Steps {
        @Override
        public void begin(String what, long size) {
            progress.step(what, size);
        }

        @Override
        public void advance(long more) {
            progress.advance(more);
        }
    }

    /** Returns what to print at the end. */
    abstract String run(DataFolder folder, Steps steps) throws IOException;

    @Override
    public final Integer call() throws IOException {
        String result;
        try (Progress progress = Progress.start()) {
            result = run(new DataFolder(data), new Shown(progress));
        }
        System.out.println(result);
        return 0;
    }

    static Version version() {
        return Version.parse(
                Objects.requireNonNullElse(DataCommand.class.getPackage().getImplementationVersion(), "0"));
    }
}
