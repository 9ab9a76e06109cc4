package dev.sluice.system.openapi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sluice.events.topic.Json;
import dev.sluice.system.Lanes;
import dev.sluice.system.Launched;
import dev.sluice.system.tenants.Operation;
import dev.sluice.system.tenants.Target;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Edge;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Tenant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Real answers of every operation, against the OpenAPI documents. A new operation fails until it has a case. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@ResourceLock(Lanes.LAUNCHER)
class DocumentedAnswersIT {
    private static final List<String> ACCEPTS = List.of(Http.JSON, "*/*");

    private final Caller admin = Launched.shared().admin();
    private final Target target = new Target(admin);
    private final Caller otherTenant =
            admin.newKey("account:" + Tenant.create(admin).accountId(), "read");
    private final Map<String, Document> documents =
            Document.NAMES.stream().collect(Collectors.toMap(Function.identity(), name -> Document.fetch(admin, name)));

    List<Operation> operations() {
        return Operation.all(admin);
    }

    List<String> edgeOperations() {
        return documents.get("edge").operations();
    }

    @Test
    void everyOperationHasAnIdOfItsOwnAndNoneShowsTheFramework() {
        assertThat(documents.values().stream()
                        .flatMap(document -> document.operations().stream().map(document::operation))
                        .map(operation -> operation.path("operationId").asText()))
                .hasSizeGreaterThan(100)
                .doesNotContain("")
                .doesNotHaveDuplicates();
        documents
                .values()
                .forEach(document -> assertThat(document.root().toString()).doesNotContain("RoutingContext"));
    }

    @ParameterizedTest
    @MethodSource("operations")
    void aSuccessIsAsDocumentedForEachDocumentedBody(Operation operation) {
        Document document = documentOf(operation);
        JsonNode bodies = document.resolve(document.operation(name(operation)).path("requestBody"))
                .path("content");
        List<String> types = bodies.propertyStream().map(Map.Entry::getKey).toList();
        for (String type : types.isEmpty() ? List.of("") : types) {
            for (String accept : operation.writes() ? List.of("*/*") : ACCEPTS) {
                Target about = operation.destroys() ? new Target(admin) : target;
                Object body = type.isEmpty()
                        ? ""
                        : encode(about.body(operation), type, bodies.get(type).required("schema"), document);
                Map<String, String> headers =
                        type.isEmpty() ? Map.of("Accept", accept) : Map.of("Accept", accept, "Content-Type", type);
                Reply reply = about.call(operation, admin.key(), body, headers);
                assertThat(reply.status()).as("%s", reply).isBetween(200, 204);
                document.check(name(operation), reply);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("operations")
    void refusalsAreAsDocumented(Operation operation) {
        Document document = documentOf(operation);
        boolean takesBody = document.operation(name(operation)).has("requestBody");
        for (String accept : ACCEPTS) {
            Map<String, String> headers = Map.of("Accept", accept, "Content-Type", Http.JSON);
            Reply noKey = target.call(operation, null, target.body(operation), headers);
            assertThat(document.check(name(operation), noKey).status()).isIn(401, 403);
            document.check(name(operation), target.call(operation, otherTenant.key(), target.body(operation), headers));
            if (takesBody) {
                Reply malformed = target.call(operation, admin.key(), "{\"", headers);
                assertThat(document.check(name(operation), malformed).status()).isIn(400, 422);
            }
        }
    }

    @Test
    void theAnswersAboutSessionsAreAsDocumented() {
        Document document = documents.get("tolerance");
        Map<String, String> json = Map.of("Content-Type", Http.JSON);
        Map<String, ?> proof = Map.of(
                "ticket",
                admin.api("POST", "/sessions/links", Map.of("scope", "provider", "role", "read"))
                        .json()
                        .path("ticket")
                        .asText());
        Reply opened = document.check(
                "POST /api/v1/sessions",
                admin.raw("POST", "/api/v1/sessions", proof, json).expect(201));
        Caller session = admin.withKey(opened.json().path("key").asText());

        document.check(
                "POST /api/v1/sessions",
                admin.raw("POST", "/api/v1/sessions", proof, json).expect(401));
        document.check(
                "POST /api/v1/sessions",
                admin.raw("POST", "/api/v1/sessions", "{}", json).expect(400));
        document.check(
                "GET /api/v1/sessions/options",
                admin.raw("GET", "/api/v1/sessions/options", null, json).expect(200));
        document.check("GET /api/v1/keys/self", session.api("GET", "/keys/self").expect(200));
        document.check(
                "DELETE /api/v1/sessions/self",
                admin.api("DELETE", "/sessions/self").expect(404));
        document.check(
                "DELETE /api/v1/sessions/self",
                session.api("DELETE", "/sessions/self").expect(204));
    }

    /** Answers that have other fields than those of the cases above. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            domain-spam  | GET /{version}/domains/{domain}/{route}/mailboxes/{mailbox}/spam/settings | /v1/domains/example.com/ex/mailboxes/ann/spam/settings | 200
            domain-spam  | GET /{version}/domains/{domain}/spam/{list} | /v1/domains/example.com/spam/ipsafelist | 200
            domain-spam  | GET /{version}/domains/{domain}/spam/{list} | /v1/domains/example.com/spam/blocklist | 200
            domain-spam  | GET /api/v1/lists/{scope}/entries | /api/v1/lists/domain:example.com/entries?limit=1 | 200
            domain-spam  | GET /api/v1/lists/{scope}/entries | /api/v1/lists/domain:example.com/entries?limit=0 | 400
            domain-spam  | GET /{version}/domains/{domain}/{route}/mailboxes | /v1/domains/example.com/ex/mailboxes | 200
            spamassassin | GET /3.0/test/key | /3.0/test/key?application=ID&authKey=SECRET | 200
            spamassassin | GET /3.0/spamassassin/{verb} | /3.0/spamassassin/getGlobalWhiteList?application=ID&authKey=SECRET | 200
            spamassassin | GET /3.0/spamassassin/{verb} | /3.0/spamassassin/other | 404
            tolerance    | GET /users/{id}.xml | /users/999999999.xml | 404
            projection   | GET /api/v1/policies/{recipient} | /api/v1/policies/ann@example.com | 200
            projection   | GET /api/v1/policies/{recipient} | /api/v1/policies/ann@unknown.example | 404
            projection   | GET /api/v1/changes | /api/v1/changes?limit=200 | 200
            """)
    void otherAnswersAreAsDocumented(String document, String operation, String path, int status) {
        for (String accept : ACCEPTS) {
            Reply reply = admin.raw(
                    "GET",
                    path.replace("ID&authKey=SECRET", admin.id() + "&authKey=" + admin.secret()),
                    null,
                    Map.of("Authorization", "Bearer " + admin.key(), "Accept", accept));
            documents.get(document).check(operation, reply.expect(status));
        }
    }

    @Test
    void theAnswersAboutTheDemosMailAreAsDocumented() {
        for (String route : List.of("messages", "statistics")) {
            Reply reply =
                    admin.api("GET", "/" + route + "?scope=domain:example.com").expect(200);
            assertThat(documents
                            .get("trace")
                            .check("GET /api/v1/" + route, reply)
                            .text())
                    .contains("pills.example");
        }
        Reply preview =
                admin.api("POST", "/preview", Map.of("scope", "domain:example.com", "tolerance", Map.of("min", 10)));
        assertThat(documents
                        .get("projection")
                        .check("POST /api/v1/preview", preview.expect(200))
                        .text())
                .contains("tag_subject");
    }

    @ParameterizedTest
    @MethodSource("edgeOperations")
    void theEdgeNodesAnswersAreAsDocumented(String operation) {
        Edge edge = Launched.shared().edge();
        Map<String, String> token = Map.of("Authorization", "Bearer " + edge.token());
        String decisions = edge.url() + "/v1/decisions";
        String policies = edge.url() + "/v1/policies/";
        Stream<Reply> replies = switch (operation) {
            case "POST /v1/feedback" ->
                Stream.of(
                        Http.send(
                                        "POST",
                                        edge.url() + "/v1/feedback?is=spam&recipient=ann@example.com",
                                        "Subject: Hi\n\nHello\n",
                                        token)
                                .expect(200),
                        Http.send(
                                        "POST",
                                        edge.url() + "/v1/feedback?is=eggs&recipient=ann@example.com",
                                        "Subject: Hi\n\nHello\n",
                                        token)
                                .expect(400));
            case "POST /v1/decisions" ->
                Stream.of(
                        Http.send("POST", decisions, Map.of("recipient", "ann@example.com", "score", 99), token)
                                .expect(200),
                        Http.send("POST", decisions, Map.of("recipient", "ann@unknown.example"), token)
                                .expect(200),
                        Http.send("POST", decisions, "{}", token).expect(400),
                        Http.send("POST", decisions, "{}", Map.of()).expect(401),
                        Http.send("POST", decisions, " ".repeat(2 << 20), token).expect(413));
            case "GET /v1/policies/{recipient}" ->
                Stream.of(
                        Http.send("GET", policies + "ann@example.com", null, token)
                                .expect(200),
                        Http.send("GET", policies + target.tenant.ann(), null, token)
                                .expect(200),
                        Http.send("GET", policies + "ann", null, token).expect(400),
                        Http.send("GET", policies + "ann@example.com", null, Map.of())
                                .expect(401),
                        Http.send("GET", policies + "ann@unknown.example", null, token)
                                .expect(404));
            default -> throw new AssertionError("give %s a case here".formatted(operation));
        };
        replies.forEach(reply -> documents.get("edge").check(operation, reply));
    }

    @ParameterizedTest
    @CsvSource({
        "/components/schemas/Account/properties,name",
        "/components/schemas/Account/xml,name",
        "/components/responses/Account/content,application/xml",
        "/paths/~1accounts~1{id}.xml/get/responses,200"
    })
    void whatADocumentLeavesOutIsNoticed(String where, String what) {
        JsonNode root = documents.get("tolerance").root().deepCopy();
        assertThat(((ObjectNode) root.at(where)).remove(what)).isNotNull();
        Reply reply = admin.mailprotector("GET", "/accounts/" + target.tenant.accountId() + ".xml")
                .expect(200);
        assertThatThrownBy(() -> new Document(root).check("GET /accounts/{id}.xml", reply))
                .isInstanceOf(AssertionError.class);
    }

    /** Fields must also be valid by the document, so that a client which follows it can send them. */
    private static Object encode(Object body, String type, JsonNode schema, Document document) {
        if (body instanceof String text && !type.equals(Http.JSON) && !text.isEmpty()) {
            return text;
        }
        Object fields = "".equals(body) ? Map.of() : body;
        JsonNode value = Json.read(fields instanceof String text ? text : Json.write(fields), JsonNode.class);
        assertThat(document.violations(schema, value)).as("%s", value).isEmpty();
        if (type.endsWith("xml")) {
            return Caller.xml(
                    new XmlValue(document).xmlOf(schema).required("name").asText(),
                    value.propertyStream()
                            .collect(Collectors.toMap(
                                    Map.Entry::getKey, field -> field.getValue().asText())));
        }
        return fields;
    }

    private Document documentOf(Operation operation) {
        return documents.get(operation.service().module().replace("-service", ""));
    }

    private static String name(Operation operation) {
        return operation.method() + " " + operation.template();
    }
}
