package dev.sluice.launcher.backup;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.lang.module.ModuleDescriptor.Version;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Map;

/** Which release made a backup, and when it began. */
public record Manifest(Version version, Instant time) {
    static final String NAME = "sluice-backup.json";

    private static final ObjectMapper JSON = new ObjectMapper();

    /** Throws {@link IllegalArgumentException} for what {@link #bytes} did not write. */
    static Manifest read(byte[] bytes) throws IOException {
        try {
            JsonNode fields = JSON.readTree(bytes);
            return new Manifest(
                    Version.parse(fields.path("version").asText()),
                    Instant.parse(fields.path("time").asText()));
        } catch (JacksonException | DateTimeParseException e) {
            throw new IllegalArgumentException(e);
        }
    }

    byte[] bytes() throws IOException {
        return JSON.writeValueAsBytes(Map.of("version", version.toString(), "time", time.toString()));
    }
}
