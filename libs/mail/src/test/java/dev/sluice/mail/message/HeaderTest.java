package dev.sluice.mail.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class HeaderTest {
    @Property(seed = "1", tries = 30)
    void whatIsKeptIsBoundedByCountAndSize(
            @ForAll @IntRange(min = 0, max = 18) int lengthBits, @ForAll @IntRange(min = 0, max = 2) int name)
            throws IOException {
        String wanted = List.of("to", "from", "subject").get(name);
        String field = wanted + ":" + "x".repeat((1 << lengthBits) - 1) + "\r\n";
        Header header = read(field.repeat(1_000_000 / field.length()) + "Date: last\r\n");
        assertThat(header.fields(wanted)).hasSizeBetween(1, 32);
        assertThat(header.fields(wanted).stream()
                        .mapToInt(kept -> kept.raw().length())
                        .sum())
                .isLessThanOrEqualTo(wanted.equals("from") ? 128 * 1024 : 16 * 1024);
        assertThat(header.values("date")).containsExactly("last");
    }

    @Test
    void aFromThatIsCutOffStillCountsAsAnotherAuthor() throws IOException {
        String padded = "From: ann@friend.example\r\n" + "From:\r\n".repeat(40) + "From: eve@spam.example\r\n";
        assertThat(read(padded).from()).startsWith("ann@friend.example").endsWith(", <...>");
        assertThat(read("From: ann@friend.example\r\n").from()).isEqualTo("ann@friend.example");
    }

    private static Header read(String fields) throws IOException {
        return Header.read(RawMessage.of((fields + "\r\nbody").getBytes(ISO_8859_1)));
    }
}
