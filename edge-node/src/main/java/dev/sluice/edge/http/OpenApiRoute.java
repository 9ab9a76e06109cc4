package dev.sluice.edge.http;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;

/** Serves the node's OpenAPI document, with no token. */
@Singleton
final class OpenApiRoute {
    void install(@Observes Router router) throws IOException {
        try (InputStream file = OpenApiRoute.class.getResourceAsStream("/openapi.yaml")) {
            byte[] document = file.readAllBytes();
            router.get("/openapi")
                    .handler(context -> context.response()
                            .putHeader(HttpHeaders.CONTENT_TYPE, "application/yaml;charset=UTF-8")
                            .end(Buffer.buffer(document)));
        }
    }
}
