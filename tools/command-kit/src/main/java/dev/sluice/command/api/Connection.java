package dev.sluice.command.api;

import dev.sluice.command.terminal.CommandFailure;
import dev.sluice.launcher.up.ConnectionInfo;
import dev.sluice.launcher.up.DataFolder;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** Which Sluice a command talks to: the one in a data folder, or the one that the environment names. */
public final class Connection {
    public static final String HELP =
            "%nFor another Sluice than the one in --data, set SLUICE_URL to its gateway and%nSLUICE_KEY to a key.";

    @Option(names = "--data", paramLabel = "DIR", description = "The folder of the running Sluice (${DEFAULT-VALUE}).")
    private Path data = DataFolder.usualPath();

    public Api open() throws IOException {
        String url = System.getenv().getOrDefault("SLUICE_URL", "").strip();
        if (url.isEmpty()) {
            ConnectionInfo running = new DataFolder(data).requireConnection();
            return new Api(running.gateway(), running.adminKey());
        }
        String key = System.getenv().getOrDefault("SLUICE_KEY", "").strip();
        if (!key.matches("\\p{Graph}+")) {
            throw new CommandFailure("SLUICE_URL is set, so set SLUICE_KEY to a key, as ID.SECRET.");
        }
        return new Api(url, key);
    }
}
