package dev.sluice.projection.history;

import dev.sluice.events.input.ChangeId;
import dev.sluice.kit.error.Refusal;
import dev.sluice.store.change.ChangeHeader;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.RequestOptions;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Passes an undo to the service that made the change, which checks the caller's key itself, and its answer back. */
@Singleton
class UndoForwarder {
    private static final Duration TIMEOUT = Duration.ofSeconds(100);
    private static final List<String> HEADERS =
            List.of("Content-Type", "Retry-After", "WWW-Authenticate", ChangeHeader.NAME);

    private final HttpClient client;
    private final Map<String, String> urls;

    UndoForwarder(
            Vertx vertx,
            @ConfigProperty(name = "sluice.tolerance.url") String tolerance,
            @ConfigProperty(name = "sluice.domain-spam.url") String domainSpam,
            @ConfigProperty(name = "sluice.spamassassin.url") String spamAssassin) {
        this.client = vertx.createHttpClient(new HttpClientOptions().setConnectTimeout(2000));
        this.urls = Map.of("tolerance", tolerance, "domain-spam", domainSpam, "spamassassin", spamAssassin);
    }

    Uni<Response> forward(ChangeId id, String authorization) {
        String owner = id.owner().spelling();
        RequestOptions options = new RequestOptions()
                .setMethod(HttpMethod.POST)
                .setAbsoluteURI(urls.get(owner) + "/internal/changes/" + id + "/undo")
                .putHeader("Authorization", authorization)
                .setIdleTimeout(TIMEOUT.toMillis());
        return Uni.createFrom()
                .completionStage(() -> client.request(options)
                        .compose(request -> request.send().compose(UndoForwarder::relay))
                        .toCompletionStage())
                .onFailure()
                .transform(failure -> new Refusal(
                        Refusal.Reason.UNAVAILABLE,
                        owner + "-service did not answer. Try again shortly: a change is never undone twice."));
    }

    private static Future<Response> relay(HttpClientResponse answer) {
        Response.ResponseBuilder reply = Response.status(answer.statusCode());
        HEADERS.forEach(name -> answer.headers().getAll(name).forEach(value -> reply.header(name, value)));
        return answer.body().map(body -> reply.entity(body.getBytes()).build());
    }
}
