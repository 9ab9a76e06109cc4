package dev.sluice.kit.peer;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.error.Refusal;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;

/** A POST of JSON to another service, for a call that is too frequent to pay for {@link Peer}'s REST client. It fails as that does. */
public final class DirectCall {
    private final Vertx vertx;
    private final HttpClient client;
    private final RequestOptions route;
    private final Duration timeout;
    private final Function<byte[], Refusal> refusals;
    private final Outage outage;

    private record Answer(int status, Buffer body) {}

    /** {@code refusals} reads the body of an error. */
    public DirectCall(
            Vertx vertx, String name, URI url, String path, Duration timeout, Function<byte[], Refusal> refusals) {
        this.vertx = vertx;
        this.client = vertx.createHttpClient(
                new HttpClientOptions().setConnectTimeout((int) Peer.CONNECTING.toMillis()),
                new PoolOptions().setHttp1MaxSize(Peer.CONNECTIONS));
        this.route = new RequestOptions()
                .setMethod(HttpMethod.POST)
                .setAbsoluteURI(url.toString().replaceFirst("/$", "") + path)
                .setConnectTimeout(timeout.toMillis());
        this.timeout = timeout;
        this.refusals = refusals;
        this.outage = new Outage(name, url, Outage.ADVICE);
    }

    /** The result arrives on the caller's own Vert.x context, which its database session needs. */
    public <T> Uni<T> post(Object body, Class<T> type) {
        return Uni.createFrom()
                .<Answer>emitter(emitter -> {
                    Context caller = Vertx.currentContext();
                    client.request(route)
                            .compose(request -> exchange(request, Json.write(body)))
                            .onComplete(
                                    answer -> caller.runOnContext(nothing -> emitter.complete(answer)),
                                    failure -> caller.runOnContext(nothing -> emitter.fail(outage.of(failure))));
                })
                .map(answer -> read(answer, type));
    }

    /** A reset closes the connection, so a silent one is not used again. */
    private Future<Answer> exchange(HttpClientRequest request, String body) {
        long timer = vertx.setTimer(timeout.toMillis(), late -> request.reset(0, new TimeoutException("no answer")));
        return request.putHeader(HttpHeaders.CONTENT_TYPE, "application/json")
                .send(body)
                .compose(response -> response.body().map(bytes -> new Answer(response.statusCode(), bytes)))
                .andThen(done -> vertx.cancelTimer(timer));
    }

    private <T> T read(Answer answer, Class<T> type) {
        try {
            if (answer.status() != 200) {
                throw refusals.apply(answer.body().getBytes());
            }
            return Json.read(answer.body().getBytes(), type);
        } catch (InvalidValue notOurs) {
            throw outage.ofStatus(answer.status());
        }
    }
}
