package dev.sluice.events.message;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.topic.Json;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecisionRecordTest {
    private static final ObjectMapper PLAIN = new ObjectMapper();

    @Test
    void theGoldenRecordReadsWritesBackAndFitsTheSchema() throws IOException {
        DecisionRecord record = Json.read(golden(), DecisionRecord.class);
        JsonNode written = PLAIN.readTree(Json.write(record));

        assertThat(record.key()).isEqualTo("domain:3");
        assertThat(written).isEqualTo(PLAIN.readTree(golden()));
        assertThat(JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012)
                        .getSchema(DecisionRecord.class.getResourceAsStream("/schemas/decision.schema.json"))
                        .validate(written))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"schema\": 1|\"schema\": 2|schema version 2",
                "00.250Z|00.251Z|the record's time",
                "\"accountId\": 12,|''|accountId",
                "\"mailboxId\": 5|\"mailboxId\": -5|negative",
                "\"spam\"|\"ham\"|verdict"
            })
    void aRecordThatCannotBeFiledIsRefused(String good, String bad, String cause) throws IOException {
        String record = golden().replace(good, bad);

        assertThatThrownBy(() -> Json.read(record, DecisionRecord.class))
                .isInstanceOf(InvalidValue.class)
                .hasMessageContaining(cause);
    }

    @Property(seed = "1", tries = 300)
    void anyTextBecomesStorableAndThenStaysAsItIs(@ForAll("texts") String text) {
        MessageFacts facts = facts(text, null);

        assertThat(Json.read(Json.write(facts), MessageFacts.class)).isEqualTo(facts);
        assertThat(Json.write(facts)).hasSizeLessThan(20_000).doesNotContain("\\u0000");
        assertThat(String.valueOf(facts.subject()).codePoints()).noneMatch(Typed::isUnprintable);
    }

    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.of("a", " ", "\0", "\r\n", "\ud83d", "\ude00", "😀", "é", "@", "x".repeat(199))
                .list()
                .ofMaxSize(60)
                .map(parts -> String.join("", parts));
    }

    @Test
    void aPaddedNameDoesNotPushItsAddressOut() {
        MessageFacts facts = facts("\"" + "x".repeat(5000) + "\" <news@shop.example>", null);

        assertThat(List.of(facts.headerFrom(), facts.rawHeaderFrom()))
                .allMatch(from -> from.endsWith("\" <news@shop.example>"));
    }

    @ParameterizedTest
    @CsvSource({"7.30,7.30", "1e999999999,1000000", "-1e999999999,-1000000", "1e-999999999,0", "0e999999999,0", "2e1,20"
    })
    void aScoreIsKeptExactlyUnlessItIsAbsurd(BigDecimal given, String kept) {
        assertThat(facts("", given).score()).hasToString(kept);
    }

    @Test
    void idsLieBetweenTheBoundariesOfTheirMillisecond() {
        Instant time = Instant.parse("2026-03-04T12:00:00.250Z");

        assertThat(MessageIds.of(time, -1, -1).toString())
                .isGreaterThan(MessageIds.boundary(time).toString())
                .isLessThan(MessageIds.boundary(time.plusNanos(1)).toString());
    }

    private static MessageFacts facts(String text, BigDecimal score) {
        return new MessageFacts(
                text, text, text, List.of(text), text, text, text, text, score, text, text, List.of(text));
    }

    private static String golden() throws IOException {
        return Files.readString(Path.of("src/test/resources/golden/decisions/decision.json"));
    }
}
