package dev.sluice.importers.source;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A source's password. It is never an argument, since every user of the machine can read those. */
public final class Password {
    public static final String VARIABLE = "SLUICE_SOURCE_PASSWORD";

    @Option(
            names = "--password-file",
            paramLabel = "FILE",
            description = "Holds the source's password. Else it is " + VARIABLE + ".")
    private @Nullable Path file;

    /** Empty if none is given. */
    public String read() throws IOException {
        return file == null
                ? System.getenv().getOrDefault(VARIABLE, "")
                : Files.readString(file).replaceFirst("\\r?\\n\\z", "");
    }
}
