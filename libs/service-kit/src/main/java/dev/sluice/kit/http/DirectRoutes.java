package dev.sluice.kit.http;

import dev.sluice.events.topic.Json;
import dev.sluice.kit.access.Credentials;
import dev.sluice.kit.access.Denied;
import dev.sluice.kit.error.Problem;
import dev.sluice.kit.request.Bodies;
import dev.sluice.kit.request.Requests;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.MediaType;
import java.util.function.Function;

/** Serves an internal route without Quarkus REST, for a call so frequent that the framework would be most of its cost. */
@Singleton
public class DirectRoutes {
    private final Bodies bodies;
    private final Requests requests;
    private final ErrorReplies errors;

    DirectRoutes(Bodies bodies, Requests requests, ErrorReplies errors) {
        this.bodies = bodies;
        this.requests = requests;
        this.errors = errors;
    }

    /** The body holds the credentials, so until it has come the caller is unauthenticated. */
    public <T> void post(Router router, String path, Class<T> type, Function<T, Uni<?>> answer) {
        router.post(path)
                .handler(request -> bodies.receive(request, Uni.createFrom().failure(Credentials::missing))
                        .chain(() -> answer.apply(requests.json(request, type)))
                        .subscribe()
                        .with(
                                result -> send(request, 200, MediaType.APPLICATION_JSON, result),
                                failure -> refuse(request, failure)));
    }

    private void refuse(RoutingContext request, Throwable failure) {
        if (failure instanceof Denied denied) {
            send(request, denied.reason().status(), Problem.MEDIA_TYPE, denied.details());
        } else {
            errors.send(Failures.refusalFor(failure), request);
        }
    }

    private static void send(RoutingContext request, int status, String type, Object body) {
        request.response()
                .setStatusCode(status)
                .putHeader(HttpHeaders.CONTENT_TYPE, type)
                .send(Json.write(body), sent -> {});
    }
}
