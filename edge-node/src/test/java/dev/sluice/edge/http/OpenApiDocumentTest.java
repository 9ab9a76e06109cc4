package dev.sluice.edge.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.sluice.engine.Action;
import dev.sluice.engine.ForcedAction;
import dev.sluice.engine.Mail;
import dev.sluice.engine.PolicyReport;
import dev.sluice.engine.Reason;
import dev.sluice.engine.Rule;
import dev.sluice.engine.Verdict;
import dev.sluice.events.Named;
import dev.sluice.events.Source;
import dev.sluice.events.settings.FilterLevel;
import dev.sluice.events.settings.FolderCleaner;
import dev.sluice.events.settings.TagLocation;
import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The document is not generated, and real answers show only some of its fields and values. */
class OpenApiDocumentTest {
    private final ObjectMapper yaml = new YAMLMapper();

    @ParameterizedTest
    @ValueSource(
            classes = {
                Mail.class,
                DecisionAnswer.class,
                Action.class,
                Reason.class,
                PolicyReport.class,
                PolicyReport.ThresholdPart.class,
                PolicyReport.FilterPart.class,
                PolicyReport.ActionPart.class,
                PolicyReport.ListPart.class,
                FolderCleaner.class
            })
    void aSchemaHasTheFieldsOfItsRecord(Class<?> type) throws IOException {
        var written = yaml.getSerializationConfig()
                .introspect(yaml.constructType(type))
                .findProperties();
        ObjectNode fields = (ObjectNode) schemaOf(type).required("properties");
        if (type == Mail.class) {
            // The engine does not see what is only recorded.
            assertThat(fields.remove("message")).isNotNull();
        }
        assertThat(fields.propertyStream().map(Map.Entry::getKey))
                .containsExactlyInAnyOrderElementsOf(
                        written.stream().map(BeanPropertyDefinition::getName).toList());
    }

    @ParameterizedTest
    @ValueSource(
            classes = {
                Verdict.class,
                Action.Type.class,
                Rule.class,
                ForcedAction.class,
                Source.class,
                FilterLevel.class,
                TagLocation.class
            })
    void aSchemaHasTheValuesOfItsEnum(Class<? extends Named> type) throws IOException {
        assertThat(schemaOf(type).required("enum").valueStream().map(JsonNode::asText))
                .containsExactlyElementsOf(Arrays.stream(type.getEnumConstants())
                        .map(Named::spelling)
                        .toList());
    }

    private JsonNode schemaOf(Class<?> type) throws IOException {
        String name =
                type == Action.Type.class ? "ActionType" : type.getSimpleName().replace("Answer", "");
        return yaml.readTree(new File("src/main/resources/openapi.yaml")).requiredAt("/components/schemas/" + name);
    }
}
