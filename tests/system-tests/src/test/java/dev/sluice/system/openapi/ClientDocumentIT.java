package dev.sluice.system.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sluice.system.Lanes;
import dev.sluice.system.Launched;
import dev.sluice.testkit.Deployment;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** The command line is built before the services, so its client is generated from a copy of part of their documents. */
@ResourceLock(Lanes.LAUNCHER)
class ClientDocumentIT {
    private static final Set<String> OPERATIONS = Set.of(
            "getOwnKey",
            "listKeys",
            "createKey",
            "revokeKey",
            "listEntries",
            "deleteEntry",
            "importEntries",
            "listChanges",
            "getChange",
            "undoChange",
            "listNodes",
            "explain",
            "listMessages",
            "getStatistics",
            "getHealth",
            "getPolicy",
            "getEffectiveSettings",
            "editThresholds",
            "resetThresholds",
            "editHandling",
            "resetHandling",
            "editPreferences",
            "resetPreferences",
            "getDiscardRules",
            "setDiscardRules",
            "resetDiscardRules",
            "getAttachmentRules",
            "setAttachmentRules",
            "resetAttachmentRules",
            "getQuarantineRules",
            "setQuarantineRules",
            "resetQuarantineRules",
            "listQuarantine",
            "listNowClean",
            "getQuarantineItem",
            "getQuarantineContent",
            "releaseQuarantineItems",
            "deleteQuarantineItem",
            "getScope",
            "listScopeItems",
            "createAccount",
            "createDomain",
            "createGroup",
            "createMailbox",
            "editScope",
            "deleteScope");
    private static final ObjectMapper JSON = new ObjectMapper();

    private final ObjectNode wanted = JSON.createObjectNode().put("openapi", "3.1.0");

    @Test
    void theCopyIsWhatTheServicesServe() throws IOException {
        wanted.putObject("info").put("title", "What the sluice command calls").put("version", "1");
        for (String name : List.of("tolerance", "domain-spam", "spamassassin", "projection", "trace")) {
            JsonNode document = Document.fetch(Launched.shared().admin(), name).root();
            document.path("paths")
                    .forEachEntry((path, item) -> item.forEachEntry((method, operation) -> {
                        if (OPERATIONS.contains(operation.path("operationId").asText())) {
                            wanted.withObjectProperty("paths")
                                    .withObjectProperty(path)
                                    .set(method, operation);
                            copySchemas(operation, document);
                        }
                    }));
        }
        Path fresh = Path.of("target/openapi.json").toAbsolutePath();
        Path kept = Deployment.ROOT.resolve("libs/api-client/openapi.json");
        JSON.writerWithDefaultPrettyPrinter().writeValue(fresh.toFile(), wanted);

        assertThat(wanted.findValuesAsText("operationId")).containsExactlyInAnyOrderElementsOf(OPERATIONS);
        assertThat(JSON.readTree(kept.toFile()).equals(wanted))
                .withFailMessage("Copy %s to %s", fresh, kept)
                .isTrue();
    }

    private void copySchemas(JsonNode user, JsonNode document) {
        ObjectNode schemas = wanted.withObject("/components/schemas");
        for (String reference : user.findValuesAsText("$ref")) {
            JsonNode schema = document.requiredAt(reference.substring(1));
            JsonNode earlier = schemas.putIfAbsent(reference.substring(reference.lastIndexOf('/') + 1), schema);
            if (earlier == null) {
                copySchemas(schema, document);
            } else {
                assertThat(List.of(schema.path("enum"), schema.path("properties")))
                        .as("%s in two documents", reference)
                        .isEqualTo(List.of(earlier.path("enum"), earlier.path("properties")));
            }
        }
    }
}
