package dev.sluice.events.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.topic.DeadLetter;
import dev.sluice.events.topic.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InputEventTest {
    private static final ObjectMapper PLAIN = new ObjectMapper();

    @ParameterizedTest
    @CsvSource({
        "account,account:12",
        "domain,domain:3",
        "group,group:4",
        "mailbox,mailbox:5",
        "alias,mailbox:6",
        "tolerance,settings:group:4",
        "domain-settings,settings:domain:3",
        "rs-mailbox-settings,settings:mailbox:5",
        "ex-mailbox-settings,settings:mailbox:5",
        "preferences,settings:mailbox:5",
        "discard,discard:domain:3",
        "quarantine-rules,quarantine:mailbox:12",
        "attachment-rules,attachments:mailbox:12",
        "discard-refuse,discard:mailbox:12",
        "domain-observed,settings:domain:5",
        "entry-verified,entry:domain:3:allow:@bank.example",
        "entry,entry:domain:3:block:*@*.shop.example"
    })
    void aGoldenEventReadsWritesBackAndFitsTheSchema(String name, String key) throws IOException {
        assertGolden(name, InputEvent.read(key, golden(name).getBytes(UTF_8)), "input");
    }

    @Test
    void aGoldenDeadLetterReadsWritesBackAndFitsItsSchema() throws IOException {
        assertGolden("dead-letter", Json.read(golden("dead-letter"), DeadLetter.class), "dead-letter");
    }

    @Test
    void unknownFieldsAreIgnored() throws IOException {
        String wider = golden("entry").replace("\"id\"", "\"later\": [1], \"id\"");
        assertThat(Json.read(wider, InputEvent.class)).isEqualTo(Json.read(golden("entry"), InputEvent.class));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"schema\": 1|\"schema\": 2|schema version 2",
                "\"min\": 200|\"min\": 900|below min",
                "\"min\": 200|\"min\": 200.5|not a valid",
                "\"min\": 200,||not a valid",
                "\"after\"|\"later\"|neither before nor after",
                "group:4|group:5|key"
            })
    void aBadEventIsRefusedWithItsCause(String from, String to, String cause) throws IOException {
        byte[] bad =
                golden("tolerance").replace(from, requireNonNullElse(to, "")).getBytes(UTF_8);
        assertThatThrownBy(() -> InputEvent.read("settings:group:4", bad))
                .isInstanceOf(InvalidValue.class)
                .hasMessageContaining(cause);
    }

    @Property(seed = "1", tries = 2000)
    void aDamagedEventIsRefusedOrRoundTrips(@ForAll @IntRange(max = 400) int at, @ForAll byte damage)
            throws IOException {
        byte[] bytes = golden("entry").getBytes(UTF_8);
        bytes[at % bytes.length] = damage;
        InputEvent event;
        try {
            event = Json.read(bytes, InputEvent.class);
        } catch (InvalidValue refused) {
            assertThat(refused).hasMessageStartingWith("not a valid InputEvent");
            return;
        }
        assertThat(InputEvent.read(event.key(), Json.write(event).getBytes(UTF_8)))
                .isEqualTo(event);
    }

    @Test
    void aNewerGenerationBeatsAnyCounter() {
        assertThat(new Version(2, 1)).isGreaterThan(new Version(1, 99)).isLessThan(new Version(2, 2));
    }

    private static void assertGolden(String name, Object read, String schema) throws IOException {
        JsonNode written = PLAIN.readTree(Json.write(read));
        assertThat(written).isEqualTo(PLAIN.readTree(golden(name)));
        assertThat(JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012)
                        .getSchema(InputEvent.class.getResourceAsStream("/schemas/" + schema + ".schema.json"))
                        .validate(written))
                .isEmpty();
    }

    private static String golden(String name) throws IOException {
        return Files.readString(Path.of("src/test/resources/golden/input", name + ".json"));
    }
}
