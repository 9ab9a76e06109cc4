package dev.sluice.mail.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubjectTest {
    @ParameterizedTest
    @CsvSource({
        "iso-8859-1, 80, €",
        "US-ASCII, e9, é",
        "l1, 93, “",
        "iso-8859-9, 80f0, €ğ",
        "iso-8859-8-i, e0, א",
        "tis-620, 80a1, €ก",
        "cp1251, d1, С",
        "gb2312, 86b4, 喆",
        "GBK, 81308436, ¥",
        "shift_jis, 8740, ①",
        "x-sjis, 8740, ①",
        "euc-jp, ada1, ①",
        "iso-2022-jp, 1b24422d211b2842, ①",
        "ks_c_5601-1987, 8c63, 똠",
        "euc-kr, 8c63, 똠",
        "big5, a3e1a440, €一",
        "macintosh, 8e, é",
        "utf8, c3a9, é",
        "utf-8*sv, c3a5, å",
        "unknown-8bit, c3a9, é",
        "x-unknown, e9, é"
    })
    void aLabelMeansWhatMailProgramsTakeItFor(String label, String hex, String shown) {
        String word = Base64.getEncoder().encodeToString(HexFormat.of().parseHex(hex));
        assertThat(HeaderText.decode("=?" + label + "?B?" + word + "?=")).isEqualTo(shown);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "=?utf-8?Q?Gr=C3?= =?UTF8?q?=b6=C3=9Fe?=|Größe",
                "=?utf-8?B?Q2Fmw6k?=|Café",
                "=?utf-8?B?Q2Fmw6k===?=|Café",
                "=?utf-8?B?Q2Fm w6k=?=|Café",
                "=?utf-8?B?w6U=w6U=?=|åå",
                "Re:=?utf-8?Q?why not?_50=?=!|Re:why not? 50=!",
                "=?utf-8?Q??= =?iso-8859-1?Q?=E5?= and =?utf-8?Q?ö?=|å and ö",
                "=?utf-16?B?/v8AYQ==?= =?utf-16?B?/v8AYg==?=|ab",
                "1 =? 2 ?= 3|1 =? 2 ?= 3"
            })
    void untidyWordsAreRead(String value, String shown) {
        assertThat(HeaderText.decode(value)).isEqualTo(shown);
    }

    @Test
    void rawBytesAreUtf8OrInTheBodysCharsetOrWindows1252() throws IOException {
        String russian = "\u00d1\u00f7\u00b8\u00f2";
        String cyrillic = "Content-Type: text/plain;\r\n charset=\"windows-1251\"\r\n";
        String parts = "Content-Type: multipart/mixed; boundary=b\r\n\r\n--b\r\n";
        assertThat(subject(Bytes.ofText("Größe"), cyrillic)).isEqualTo("Größe");
        assertThat(subject(russian, cyrillic)).isEqualTo("Счёт");
        assertThat(subject(russian, parts + cyrillic)).isEqualTo("Счёт");
        assertThat(subject("\u0080 Caf\u00e9", "")).isEqualTo("€ Café");
        assertThat(subject("Caf\u00e9", "Content-Type: text/html; charset=utf-8\r\n"))
                .isEqualTo("Café");
        assertThat(subject("\u001b$B$\"\u001b(B", "")).isEqualTo("あ");
        assertThat(subject(Bytes.ofText("å".repeat(9000)), "")).startsWith("ååå");
    }

    @Property(seed = "1", tries = 200)
    void textReadsTheSameWhereverItsBytesAreSplit(@ForAll("texts") String text, @ForAll @IntRange(max = 40) int at) {
        byte[] bytes = text.getBytes(UTF_8);
        int cut = Math.min(at, bytes.length);
        String first = Base64.getEncoder().withoutPadding().encodeToString(Arrays.copyOf(bytes, cut));
        String second = HexFormat.of().withPrefix("=").formatHex(bytes, cut, bytes.length);
        assertThat(HeaderText.decode("=?utf-8?B?" + first + "?=\t=?utf-8?Q?" + second + "?="))
                .isEqualTo(text);
    }

    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.of("a", " ", "_", "=?", "?=", "ö", "喆", "😀")
                .list()
                .ofMaxSize(12)
                .map(pieces -> String.join("", pieces));
    }

    private static String subject(String bytes, String more) throws IOException {
        return Header.read(RawMessage.of(("Subject: " + bytes + "\r\n" + more + "\r\nbody").getBytes(ISO_8859_1)))
                .subject();
    }
}
