package dev.sluice.kit.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.events.topic.Json;
import dev.sluice.kit.error.Refusal;
import java.net.URLEncoder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BodyParserTest {
    private static final String TEXT = "[Möjlig skräppost] <b> & \"x\"";
    private static final String XML = "<a><b>[Möjlig skräppost] &lt;b><![CDATA[ & ]]>\"x\"</b></a>";

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
    void aByteOrderMarkNamesTheEncoding(String encoding) {
        for (String body :
                List.of(XML, Json.write(Map.of("a", Map.of("b", TEXT))), "a[b]=" + URLEncoder.encode(TEXT, UTF_8))) {
            assertThat(BodyParser.read(
                                    ("\uFEFF" + body).getBytes(Charset.forName(encoding)),
                                    StandardCharsets.ISO_8859_1,
                                    32)
                            .get("A.B"))
                    .contains(TEXT);
        }
    }

    @Test
    void aDeclarationOrACharsetNamesItOtherwise() {
        Charset latin = StandardCharsets.ISO_8859_1;
        assertThat(List.of(
                        BodyParser.read(
                                ("<?xml version='1.0' encoding='ISO-8859-1'?>" + XML).getBytes(latin), UTF_8, 32),
                        BodyParser.read(("<?xml version='1.0' encoding='utf-16'?>" + XML).getBytes(UTF_8), null, 32),
                        BodyParser.read(XML.getBytes(latin), latin, 32),
                        BodyParser.read(
                                ("a.b=" + URLEncoder.encode(TEXT, latin)).getBytes(latin),
                                TextDecoder.charsetIn("text/plain; Charset=\"latin1\""),
                                32)))
                .allSatisfy(fields -> assertThat(fields.get("a.b")).contains(TEXT));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"a\":\"ö\"}",
                "a=%F6",
                "a=100%",
                "[1]",
                "{}{}",
                "<a>x<b/></a>",
                "<a/><a/>",
                "<!DOCTYPE a [\u0001]><a/>"
            })
    void whatCannotBeReadOneWayIsRefused(String body) {
        assertThatThrownBy(() -> BodyParser.read(body.getBytes(StandardCharsets.ISO_8859_1), null, 32))
                .isInstanceOf(Refusal.class);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"kind: block", "\"kind\":\"block\"}", "kind", "other=1", "a>100%</a>", "'{\"kind\":\"a=b\"}'"})
    void aBodyThatIsNotWhatItsTypeSaysNorAFormIsNamedAsSuch(String body) {
        assertThatThrownBy(() -> declared("application/json; charset=utf-8", body))
                .hasMessageContaining("declared as JSON");
        assertThatThrownBy(() -> declared("text/xml", body)).hasMessageContaining("declared as XML");
    }

    @Test
    void aFormWithAKnownFieldIsReadWhateverItsTypeSays() {
        assertThat(declared("application/json", "other=1&entry[Kind]=block").get("entry.kind"))
                .contains("block");
        assertThat(declared("application/json", "").names()).isEmpty();
        assertThat(declared("text/plain", "other=1").names()).containsExactly("other");
    }

    private static Fields declared(String type, String body) {
        return BodyParser.read(body.getBytes(UTF_8), null, type, "kind"::equals, 32);
    }

    @Test
    void aFileIsWindows1252OnlyIfNothingInItIsUtf8() {
        assertThat(TextDecoder.decodeFile("Müller €".getBytes(Charset.forName("windows-1252")), null))
                .isEqualTo("Müller €");
        byte[] damaged = "Müller\nx".getBytes(UTF_8);
        damaged[damaged.length - 1] = (byte) 0xE9;
        assertThatThrownBy(() -> TextDecoder.decodeFile(damaged, null)).hasMessageContaining("line 2");
        assertThatThrownBy(() -> TextDecoder.decodeFile(new byte[0], null)).hasMessageContaining("empty");
    }

    @Test
    void aFieldGivenTwiceHasNoSingleValue() {
        Fields fields = read("a=1&A=2&b=3&b=3");
        assertThat(fields.all("a")).containsExactly("1", "2");
        assertThat(fields.get("b")).contains("3");
        assertThatThrownBy(() -> fields.get("a")).hasMessageContaining("more than once");
    }

    @Test
    void aNoBreakSpaceIsAnOrdinaryOneInANameAndNowhereElse() {
        Fields fields = read("user[last_name]=van%C2%A0Dam&password=a%C2%A0b");
        assertThat(fields.get("user.last_name")).contains("van Dam");
        assertThat(fields.get("password")).contains("a\u00a0b");
    }

    @Test
    void anErrorInJsonDoesNotRepeatTheBody() {
        assertThatThrownBy(() -> read("{\"password\": sesame}"))
                .hasMessageContaining("line 1")
                .hasMessageNotContaining("sesame");
    }

    @Property(seed = "1")
    void anyValueRoundTripsThroughAFormAndJson(@ForAll String value) {
        assertThat(read("v=" + URLEncoder.encode(value, UTF_8)).get("v")).contains(value);
        assertThat(read(Json.write(Map.of("v", value))).get("v")).contains(value);
    }

    @Property(seed = "1", tries = 5000)
    void anyBodyGivesFieldsOrAClearRefusal(@ForAll("bodies") byte[] body) {
        try {
            assertThat(BodyParser.read(body, null, 4).names()).doesNotContainNull();
        } catch (Refusal refused) {
            assertThat(refused.reason()).isEqualTo(Refusal.Reason.MALFORMED);
            assertThat(refused.detail()).isNotBlank().doesNotContain("\n");
        }
    }

    @Provide
    Arbitrary<byte[]> bodies() {
        Arbitrary<String> piece = Arbitraries.of(
                "<a>",
                "</a>",
                "<b/>",
                "<?xml version='1.0' encoding='",
                "'?>",
                "<!DOCTYPE a [",
                "]>",
                "<!--",
                "&",
                "&#0;",
                "{",
                "}",
                "[",
                "]",
                "\"a\"",
                ":",
                ",",
                "1",
                "null",
                "%",
                "=",
                "ö",
                "\u0000",
                "\n");
        return Arbitraries.oneOf(
                piece.list().ofMaxSize(10).map(parts -> String.join("", parts).getBytes(UTF_8)),
                Arbitraries.bytes().array(byte[].class).ofMaxSize(12));
    }

    private static Fields read(String body) {
        return BodyParser.read(body.getBytes(UTF_8), null, 32);
    }
}
