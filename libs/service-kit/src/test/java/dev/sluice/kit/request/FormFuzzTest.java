package dev.sluice.kit.request;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.InvalidValue;
import dev.sluice.kit.error.Refusal;
import dev.sluice.testkit.fuzz.Fuzzer;
import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Request bodies as forms, XML and JSON, and queries and path segments. */
@Tag("slow")
public class FormFuzzTest {

    @Test
    void aRequestGivesFieldsOrARefusal() throws IOException {
        Fuzzer.run(
                FormFuzzTest.class,
                "a[b]=1&c.d=%C3%A5+x&e",
                "<?xml version='1.0' encoding='utf-8'?><a x='1'><b>&lt;<![CDATA[c]]></b></a>",
                "\uFEFF{\"a\":{\"b\":[1.5,null,\"\\u00e5\"]}}");
    }

    public static void fuzzerTestOneInput(byte[] input) {
        String latin = new String(input, ISO_8859_1);
        endsWell(() -> BodyParser.read(input, null, 32).get("a.b"));
        endsWell(() -> BodyParser.read(input, null, "application/json", "b"::equals, 32));
        endsWell(() -> UrlEncoded.read(latin));
        endsWell(() -> UrlEncoded.segment(latin));
        endsWell(() -> TextDecoder.charsetIn("text/xml; charset=" + latin));
    }

    private static void endsWell(Runnable parser) {
        try {
            parser.run();
        } catch (Refusal | InvalidValue refused) {
            assertThat(refused.getMessage()).isNotBlank().hasSizeLessThan(2000);
        }
    }
}
