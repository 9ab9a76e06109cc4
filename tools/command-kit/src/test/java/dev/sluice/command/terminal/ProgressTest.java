package dev.sluice.command.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;

class ProgressTest {
    @Test
    void aLogGetsWholeLines() {
        assertThat(printed(false).lines().map(line -> line.replaceFirst(" \\([0-9]+ s\\)$", "")))
                .containsExactly("Reading a<U+001B>b: 1,500", "Writing: 1 of 2");
    }

    @Test
    void aTerminalGetsOneLineThatIsGoneAtTheEnd() {
        assertThat(printed(true))
                .doesNotContain("\n")
                .contains("\r\u001b[KWriting: 1 of 2")
                .endsWith("\r\u001b[K");
    }

    private static String printed(boolean onTerminal) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Progress progress = new Progress(new PrintStream(out, true, UTF_8), onTerminal);
        progress.show();
        progress.step("Reading a\u001bb");
        progress.advance(1500);
        progress.show();
        progress.step("Writing", 2);
        progress.advance(1);
        progress.show();
        progress.close();
        progress.show();
        return out.toString(UTF_8);
    }
}
