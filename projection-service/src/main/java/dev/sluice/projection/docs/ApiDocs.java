package dev.sluice.projection.docs;

import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/**
 * The part of {@code /api/docs} that belongs to no one service: the list of all documents, which is a static page, and
 * the edge node's document, since edge nodes are not behind the gateway.
 */
@Singleton
class ApiDocs {
    private final String edgeYaml;
    private final String edgeJson;

    ApiDocs() throws IOException {
        try (InputStream file = ApiDocs.class.getResourceAsStream("/edge-node/openapi.yaml")) {
            edgeYaml = new String(file.readAllBytes(), StandardCharsets.UTF_8);
        }
        edgeJson = new YAMLMapper().readTree(edgeYaml).toPrettyString();
    }

    void install(@Observes Router router) {
        router.getWithRegex("/api/docs(/edge)?").handler(request -> request.redirect(request.normalizedPath() + "/"));
        router.get("/api/docs/edge/openapi").handler(this::sendEdgeDocument);
    }

    /** Chooses the format as the services' own documents do. */
    private void sendEdgeDocument(RoutingContext request) {
        String accept = Objects.requireNonNullElse(request.request().getHeader("Accept"), "");
        boolean json = accept.contains("application/json")
                || "json".equalsIgnoreCase(request.queryParams().get("format"));
        request.response()
                .putHeader("Content-Type", (json ? "application/json" : "application/yaml") + ";charset=UTF-8")
                .end(json ? edgeJson : edgeYaml);
    }
}
