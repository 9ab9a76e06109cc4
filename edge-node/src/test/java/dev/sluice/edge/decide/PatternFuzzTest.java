package dev.sluice.edge.decide;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.edge.Records;
import dev.sluice.engine.View;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.PastedList;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.pattern.Dialect;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.pattern.PatternLimits;
import dev.sluice.events.pattern.Spelled;
import dev.sluice.events.topic.Json;
import dev.sluice.testkit.fuzz.Fuzzer;
import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Patterns as tenants type them, in every dialect. */
@Tag("slow")
public class PatternFuzzTest {

    @Test
    void aPatternIsRefusedOrSurvivesTheWayToAnEdgeNode() throws IOException {
        Fuzzer.run(
                PatternFuzzTest.class,
                "Ann <ann+x@Shop.example>",
                "*@*.bücher.example",
                "@%.shop.example",
                "a?b*@xn--bcher-kva.*",
                "192.0.2.%",
                "192.0.2.10-20",
                "203.0.113.1*",
                "/^.*@(a|b)\\.example$/i",
                "[IPv6:2001:db8::1]",
                "::ffff:1.2.3.4/120",
                "\"a b\"@x.example (c), mailto:d@e.example;f.example");
    }

    public static void fuzzerTestOneInput(byte[] input) {
        String typed = new String(input, UTF_8);
        try {
            PastedList.split(typed);
        } catch (InvalidValue refused) {
            assertThat(refused.getMessage()).isNotBlank();
        }
        for (Dialect dialect : Dialect.values()) {
            Spelled spelled;
            try {
                spelled = dialect.parse(typed, PatternLimits.DEFAULT);
            } catch (InvalidValue refused) {
                assertThat(refused.getMessage()).isNotBlank().hasSizeLessThan(2000);
                continue;
            }
            Pattern pattern = spelled.pattern();
            assertThat(dialect.parse(spelled.spelling(), PatternLimits.NONE).pattern())
                    .isEqualTo(pattern);
            assertThat(Pattern.ofCanonical(pattern.canonical())).isEqualTo(pattern);
            EntryRecord record = Records.block(pattern.canonical());
            View view = new View();
            view.put(EffectiveRecord.read(record.key(), Json.write(record).getBytes(UTF_8)));
            assertThat(view.records()).containsExactly(record);
            view.remove(record.key());
            assertThat(view.size()).isZero();
        }
    }
}
