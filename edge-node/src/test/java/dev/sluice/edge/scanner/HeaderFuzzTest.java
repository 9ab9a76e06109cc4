package dev.sluice.edge.scanner;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.mail.message.AuthenticationResults;
import dev.sluice.mail.message.Bytes;
import dev.sluice.mail.message.Field;
import dev.sluice.mail.message.Header;
import dev.sluice.mail.message.HeaderText;
import dev.sluice.mail.message.MessageReader;
import dev.sluice.mail.message.RawMessage;
import dev.sluice.testkit.fuzz.Fuzzer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A message's header, and what the filter reads from it and writes into it. */
@Tag("slow")
public class HeaderFuzzTest {

    @Test
    void aMessagePassesUnchangedAndATagAddsNoField() throws IOException {
        Fuzzer.run(
                HeaderFuzzTest.class,
                "Subject: =?utf-8?B?w6U=?= a\r\n b\r\nFrom: \"a\" <a@b> (c)\nx\r\n\r\nbody",
                "Authentication-Results: mx 1; spf=pass (a;(b)) smtp.mailfrom=\"a;\\\"\"; dmarc=fail\r\n");
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        RawMessage message = RawMessage.of(input);
        ByteArrayOutputStream copy = new ByteArrayOutputStream();
        int fields = 0;
        try (MessageReader reader = new MessageReader(message)) {
            for (Field field = reader.next(); field != null; field = reader.next()) {
                Bytes.write(copy, field.raw());
                if (field.name().equals("subject") && !field.rest() && fields++ < 10) {
                    assertThat(fieldsIn(HeaderText.tagged(field, "[Skräp]"))).isOne();
                    assertThat(fieldsIn(HeaderText.commented(field, "a (b) \\")))
                            .isOne();
                }
            }
            reader.transferRest(copy);
        }
        assertThat(Arrays.mismatch(copy.toByteArray(), input)).isNegative();
        Header header = Header.read(message);
        assertThat(header.from()).doesNotContain("\n");
        assertThat(AuthenticationResults.read(header.values("authentication-results"), "mx"))
                .isNotNull();
    }

    private static int fieldsIn(Field written) throws IOException {
        int fields = 0;
        try (MessageReader reader =
                new MessageReader(RawMessage.of(written.raw().getBytes(ISO_8859_1)))) {
            for (Field field = reader.next(); field != null; field = reader.next()) {
                fields += field.rest() ? 0 : 1;
            }
        }
        return fields;
    }
}
