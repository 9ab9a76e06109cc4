package dev.sluice.mail.message;

import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpoolTest {
    @Test
    void aMessageThatCannotBeKeptIsTakenToItsEndAndFailsWhenItIsRead(@TempDir Path folder) throws IOException {
        try (Spool spool = new Spool(folder.resolve("gone"))) {
            spool.write(new byte[100_000]);
            spool.write(new byte[10]);
            assertThatIOException()
                    .isThrownBy(() -> Header.read(spool.message()))
                    .withMessageStartingWith("cannot spool");
        }
    }
}
