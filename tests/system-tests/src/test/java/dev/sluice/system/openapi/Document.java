package dev.sluice.system.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Reply;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** One OpenAPI document, as the gateway serves it, and the check of an answer against it. */
record Document(JsonNode root, Map<JsonNode, Schema> validators) {
    static final List<String> NAMES =
            List.of("tolerance", "domain-spam", "spamassassin", "projection", "trace", "edge");

    private static final Set<String> METHODS = Set.of("get", "head", "post", "put", "patch", "delete");
    private static final Set<String> PLAIN_HEADERS = Set.of(
            "content-type",
            "content-length",
            "transfer-encoding",
            "connection",
            "cache-control",
            "vary",
            "www-authenticate",
            "retry-after",
            "content-disposition",
            "x-content-type-options");
    private static final SchemaRegistry SCHEMAS = SchemaRegistry.withDefaultDialect(
            SpecificationVersion.DRAFT_2020_12,
            registry -> registry.schemaRegistryConfig(
                    SchemaRegistryConfig.builder().formatAssertionsEnabled(true).build()));

    Document(JsonNode root) {
        this(root, new HashMap<>());
    }

    static Document fetch(Caller gateway, String name) {
        try {
            return new Document(new YAMLMapper()
                    .readTree(gateway.raw("GET", "/api/docs/" + name + "/openapi", null, Map.of())
                            .expect(200)
                            .text()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Each as {@code METHOD path}. */
    List<String> operations() {
        List<String> all = new ArrayList<>();
        root.required("paths")
                .forEachEntry((path, item) -> item.forEachEntry((method, operation) -> {
                    if (METHODS.contains(method)) {
                        all.add(method.toUpperCase(Locale.ROOT) + " " + path);
                    }
                }));
        return all;
    }

    JsonNode operation(String name) {
        String[] parts = name.split(" ", 2);
        return root.required("paths").required(parts[1]).required(parts[0].toLowerCase(Locale.ROOT));
    }

    JsonNode resolve(JsonNode node) {
        return node.has("$ref")
                ? resolve(root.requiredAt(node.get("$ref").asText().substring(1)))
                : node;
    }

    /** The status, the media type, each header and each field must be documented, and all that is required be there. */
    Reply check(String operation, Reply reply) {
        JsonNode responses = operation(operation).required("responses");
        String status = responses.has(String.valueOf(reply.status())) || reply.status() < 400
                ? String.valueOf(reply.status())
                : "default";
        assertThat(responses.has(status))
                .as("the status of %s is documented", reply)
                .isTrue();
        JsonNode response = resolve(responses.get(status));
        checkHeaders(response.path("headers"), reply);
        if (reply.text().isEmpty()) {
            // A tolerance's GET that has fields sets it, which its description says.
            boolean sets = reply.response().uri().toString().contains("?possible_spam");
            assertThat(response.path("content").isEmpty() || sets)
                    .as("%s has a body", reply)
                    .isTrue();
            return reply;
        }
        String type = reply.header("Content-Type").split(";")[0];
        JsonNode schema = response.path("content").path(type).path("schema");
        assertThat(schema.isObject() && !schema.isEmpty())
                .as("%s has a schema for %s", reply, type)
                .isTrue();
        JsonNode value = type.endsWith("json")
                ? reply.json()
                : type.endsWith("xml") ? new XmlValue(this).read(reply.text(), schema) : TextNode.valueOf(reply.text());
        assertThat(violations(schema, value)).as("%s", reply).isEmpty();
        return reply;
    }

    List<String> violations(JsonNode schema, JsonNode value) {
        return validators.computeIfAbsent(schema, this::validator).validate(value).stream()
                .map(Object::toString)
                .toList();
    }

    private Schema validator(JsonNode schema) {
        ObjectNode whole = schema.deepCopy();
        whole.putObject("components")
                .set("schemas", root.at("/components/schemas").deepCopy());
        forbidOtherFields(whole);
        whole.set("$defs", whole.remove("components").get("schemas"));
        String text = whole.toString().replace("#/components/schemas/", "#/$defs/");
        return SCHEMAS.getSchema(text);
    }

    private void checkHeaders(JsonNode documented, Reply reply) {
        List<String> names = new ArrayList<>(PLAIN_HEADERS);
        documented.forEachEntry((name, header) -> {
            names.add(name.toLowerCase(Locale.ROOT));
            if (resolve(header).path("required").asBoolean()) {
                assertThat(reply.header(name)).as("%s of %s", name, reply).isNotEmpty();
            }
        });
        assertThat(reply.response().headers().map().keySet())
                .as("the headers of %s", reply)
                .map(name -> name.toLowerCase(Locale.ROOT))
                .isSubsetOf(names);
    }

    /** The documents leave room for later fields. Today's answers must have none that they do not name. */
    private static void forbidOtherFields(JsonNode node) {
        node.forEach(Document::forbidOtherFields);
        if (node.path("properties").isObject() && node.has("type") && !node.has("additionalProperties")) {
            ((ObjectNode) node).put("additionalProperties", false);
        }
    }
}
