package dev.sluice.edge.follow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.testkit.fuzz.Fuzzer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Snapshots whose checksum is right, since any other is refused before it is parsed. */
@Tag("slow")
public class SnapshotFuzzTest {

    @Test
    void aSnapshotIsReadOrRefused() throws IOException {
        Fuzzer.run(SnapshotFuzzTest.class, List.of(withoutChecksum(Path.of("src/test/resources/golden/snapshot-2"))));
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        CRC32C checksum = new CRC32C();
        checksum.update(input);
        Path file = Files.write(
                Path.of("snapshot"),
                ByteBuffer.allocate(input.length + Integer.BYTES)
                        .put(input)
                        .putInt((int) checksum.getValue())
                        .array());
        try {
            assertThat(SnapshotFile.read(file, size -> true).view.size()).isNotNegative();
        } catch (IOException refused) {
            assertThat(refused.getMessage()).isNotBlank();
        }
    }

    private static byte[] withoutChecksum(Path file) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        return Arrays.copyOf(bytes, bytes.length - Integer.BYTES);
    }
}
