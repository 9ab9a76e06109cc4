package dev.sluice.edge.http;

import dev.sluice.edge.follow.NotReady;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.topic.Json;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** A refusal, answered as RFC 9457 problem details. */
final class Problem extends RuntimeException {
    private static final Logger LOG = Logger.getLogger(Problem.class);

    private final int status;
    private final @Nullable String code;

    Problem(int status, String detail) {
        this(status, detail, null);
    }

    /** The code is for programs that must tell this refusal from others of its status. */
    Problem(int status, String detail, @Nullable String code) {
        super(detail, null, false, false);
        this.status = status;
        this.code = code;
    }

    static void answer(RoutingContext context) {
        of(context.failure(), context.statusCode()).send(context.request());
    }

    void send(HttpServerRequest request) {
        Map<String, Object> body = new LinkedHashMap<>();
        body.put("type", "about:blank");
        body.put("title", HttpResponseStatus.valueOf(status).reasonPhrase());
        body.put("status", status);
        body.put("detail", getMessage());
        if (code != null) {
            body.put("code", code);
        }
        if (status == 503) {
            request.response().putHeader(HttpHeaders.RETRY_AFTER, "1");
        }
        if (!request.isEnded()) {
            request.resume();
        }
        request.response()
                .setStatusCode(status)
                .putHeader(HttpHeaders.CONTENT_TYPE, "application/problem+json")
                .end(Json.write(body));
    }

    static Problem of(@Nullable Throwable failure, int status) {
        if (failure instanceof Problem problem) {
            return problem;
        }
        if (failure instanceof InvalidValue || failure instanceof NotReady) {
            return new Problem(failure instanceof NotReady ? 503 : 400, String.valueOf(failure.getMessage()));
        }
        if (status >= 400 && status < 500) {
            return new Problem(status, "the request is malformed or too large");
        }
        LOG.error("A request failed", failure);
        return new Problem(500, "the node failed; its log has the cause");
    }
}
