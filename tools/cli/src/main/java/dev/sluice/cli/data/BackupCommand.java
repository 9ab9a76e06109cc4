package dev.sluice.cli.data;

import dev.sluice.launcher.backup.Backup;
import dev.sluice.launcher.process.Steps;
import dev.sluice.launcher.up.DataFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code sluice backup}. */
@Command(name = "backup", description = "Write the databases, keys and held mail to a file. Sluice can keep running.")
public final class BackupCommand extends DataCommand {
    @Parameters(paramLabel = "PATH", description = "The new file, such as sluice.zip.")
    private Path file = Path.of("");

    @Override
    String run(DataFolder folder, Steps steps) throws IOException {
        new Backup(folder, System.getenv(), version(), steps).writeTo(file);
        return String.format(
                Locale.ROOT,
                "Wrote %s (%.1f MB). It holds the keys and mail unencrypted, so keep it private.",
                file,
                Files.size(file) / 1e6);
    }
}
