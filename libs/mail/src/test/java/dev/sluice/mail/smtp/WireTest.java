package dev.sluice.mail.smtp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.mail.net.LineInput;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WireTest {
    @Property(seed = "1", tries = 1000)
    void anyDataArrivesAsItWasSentInPiecesOfAnySize(
            @ForAll("data") String text, @ForAll @IntRange(min = 1, max = 9) int piece) throws IOException {
        String message = text + "\r\n";
        LineInput in = input(("\r\n" + message).replace("\r\n.", "\r\n..").substring(2) + ".\r\nQUIT\r\n", piece);
        ByteArrayOutputStream received = new ByteArrayOutputStream();
        in.transferData(received);
        assertThat(received.toString(ISO_8859_1)).isEqualTo(message);
        assertThat(in.readLine()).isEqualTo("QUIT");
    }

    @Property(seed = "1", tries = 1000)
    void noServerSeesTheDataEndBeforeItsFinalDot(@ForAll("data") String text) throws IOException {
        ByteArrayOutputStream sent = new ByteArrayOutputStream();
        new DotStuffing(sent).write(text.getBytes(ISO_8859_1));
        String wire = "\n" + sent.toString(ISO_8859_1);
        assertThat(wire + "\r\n").doesNotContainPattern("\n\\.\r?\n");
        assertThat(wire.replace("\n.", "\n")).isEqualTo("\n" + text);
    }

    @Provide
    Arbitrary<String> data() {
        return Arbitraries.of(".", "\r", "\n", "\r\n", "a", "\u00ff", "\0")
                .list()
                .ofMaxSize(30)
                .map(pieces -> String.join("", pieces));
    }

    @Test
    void dataThatIsCutShortIsNoMessage() {
        assertThatThrownBy(() -> input("Subject: x\r\n\n.\n", 100).transferData(new ByteArrayOutputStream()))
                .isInstanceOf(EOFException.class);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        <a@b.example> NOTIFY=NEVER orcpt=rfc822;list+2Bx@b.example | list+x@b.example
        <a@b.example> ORCPT=utf-8;j\\x{F6}rg@b.example             | jörg@b.example
        <a@b.example> ORCPT=rfc822;+C3+B6+ZZ$1@b.example           | ö+ZZ$1@b.example
        <"a> ORCPT=rfc822;x@c.example"@b.example>                  |
        <a@b.example> ORCPT=nothing                                |
        """)
    void theOriginalRecipientIsReadFromItsParameterAlone(String argument, String original) {
        assertThat(EnvelopeAddress.parse(argument).original().orElse(null)).isEqualTo(original);
    }

    private static LineInput input(String bytes, int piece) {
        return new LineInput(new ByteArrayInputStream(bytes.getBytes(ISO_8859_1)) {
            @Override
            public synchronized int read(byte[] into, int offset, int length) {
                return super.read(into, offset, Math.min(length, piece));
            }
        });
    }
}
