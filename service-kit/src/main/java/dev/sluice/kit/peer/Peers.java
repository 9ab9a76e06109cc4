package dev.sluice.kit.peer;

import dev.sluice.events.topic.Json;
import dev.sluice.kit.error.Problem;
import dev.sluice.kit.error.Refusal;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.MediaType;
import java.time.Duration;

/** Calls another service's internal route. */
@Singleton
public class Peers {
    private final Vertx vertx;
    private final HttpClient client;

    Peers(Vertx vertx) {
        this.vertx = vertx;
        this.client = vertx.createHttpClient(
                new HttpClientOptions().setConnectTimeout(2000), new PoolOptions().setHttp1MaxSize(64));
    }

    /** Posts JSON. The peer's refusal becomes ours, and no answer within {@code timeout} becomes a 503. */
    public <T> Uni<T> post(String peer, String url, Object body, Class<T> answer, Duration timeout) {
        return Uni.createFrom().<T>emitter(emitter -> {
            Context context = vertx.getOrCreateContext();
            RequestOptions options = new RequestOptions()
                    .setMethod(HttpMethod.POST)
                    .setAbsoluteURI(url)
                    .putHeader("Content-Type", MediaType.APPLICATION_JSON)
                    .setConnectTimeout(timeout.toMillis())
                    .setIdleTimeout(timeout.toMillis());
            client.request(options)
                    .compose(request -> request.send(Json.write(body))
                            .compose(response -> response.body().map(bytes -> {
                                if (response.statusCode() != 200) {
                                    throw Json.read(bytes.getBytes(), Problem.class)
                                            .refusal();
                                }
                                return Json.read(bytes.getBytes(), answer);
                            })))
                    .onComplete(result -> context.runOnContext(nothing -> {
                        if (result.succeeded()) {
                            emitter.complete(result.result());
                        } else {
                            emitter.fail(
                                    result.cause() instanceof Refusal
                                            ? result.cause()
                                            : new Refusal(
                                                    Refusal.Reason.UNAVAILABLE,
                                                    peer + " is not available. Try again shortly."));
                        }
                    }));
        });
    }
}
