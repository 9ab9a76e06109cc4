package dev.sluice.events.effective;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.topic.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EffectiveRecordTest {
    private static final ObjectMapper PLAIN = new ObjectMapper();

    @ParameterizedTest
    @CsvSource({
        "domain, domain:example.com",
        "domain-alias, domain:xn--bcher-kva.example",
        "mailbox, mailbox:ann@example.com",
        "mailbox-exchange, mailbox:eve@example.com",
        "mailbox-alias, mailbox:*@example.com",
        "entry, entry:domain-spam:domain:3:block:*@*.shop.example",
        "entry-verified, entry:domain-spam:domain:3:allow:@bank.example",
        "mailbox-discard, mailbox:bob@example.com",
        "mailbox-quarantine, mailbox:cat@example.com",
        "mailing-list, mailbox:team@example.com",
        "domain-observed, domain:example.com",
        "view-complete, view-complete"
    })
    void aGoldenRecordReadsWritesBackAndFitsTheSchema(String name, String key) throws IOException {
        JsonNode written =
                PLAIN.readTree(Json.write(EffectiveRecord.read(key, golden(name).getBytes(UTF_8))));
        assertThat(written).isEqualTo(PLAIN.readTree(golden(name)));
        assertThat(schema("effective").validate(written)).isEmpty();
    }

    @Test
    void progressReadsWritesBackAndFitsItsSchema() throws IOException {
        NodeProgress progress = Json.read(golden("node-progress"), NodeProgress.class);
        JsonNode written = PLAIN.readTree(Json.write(progress));
        assertThat(written).isEqualTo(PLAIN.readTree(golden("node-progress")));
        assertThat(schema("node-progress").validate(written)).isEmpty();
        assertThat(List.of(progress.hasPassed(2, 40), progress.hasPassed(2, 41), progress.hasPassed(1, 0)))
                .containsExactly(true, false, false);
    }

    @Test
    void aNewerSchemaIsRefusedByTheReaderAndByTheSchema() throws IOException {
        String newer = golden("entry").replace("\"schema\": 1", "\"schema\": 2");
        assertThatThrownBy(() -> Json.read(newer, EffectiveRecord.class))
                .isInstanceOf(InvalidValue.class)
                .hasMessageContaining("schema version 2");
        assertThat(schema("effective").validate(PLAIN.readTree(newer))).isNotEmpty();
    }

    @Test
    void unknownFieldsAreIgnored() throws IOException {
        String wider = golden("entry").replace("\"schema\": 1", "\"schema\": 1, \"later\": {\"x\": [1]}");
        assertThat(Json.read(wider, EffectiveRecord.class))
                .isEqualTo(Json.read(golden("entry"), EffectiveRecord.class));
    }

    @Test
    void aRecordUnderAnotherKeyIsRefused() throws IOException {
        byte[] value = golden("domain").getBytes(UTF_8);
        assertThatThrownBy(() -> EffectiveRecord.read("domain:other.example", value))
                .isInstanceOf(InvalidValue.class);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"entry:spamassassin:provider:allow:*@eff*", "entry:domain-spam:mailbox:5:block:2001:db8::/32"})
    void aTombstoneKeyNamesItsEntry(String key) {
        assertThat(EntryRecord.ofKey(key).key()).isEqualTo(key);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "entry:",
                "entry:a:b:c:d:e",
                "entry:domain-spam:domain:3:block",
                "entry:domain-spam:provider:block:A@x.example"
            })
    void otherKeysNameNoEntry(String key) {
        assertThatThrownBy(() -> EntryRecord.ofKey(key)).isInstanceOf(InvalidValue.class);
    }

    private static String golden(String name) throws IOException {
        return Files.readString(Path.of("src/test/resources/golden/effective", name + ".json"));
    }

    private static JsonSchema schema(String name) {
        return JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012)
                .getSchema(EffectiveRecord.class.getResourceAsStream("/schemas/" + name + ".schema.json"));
    }
}
