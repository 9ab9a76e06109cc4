package dev.sluice.kit.peer;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.error.Problem;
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
import java.time.Instant;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.jboss.logging.Logger;

/**
 * Calls another service. Its refusal becomes ours, and any other failure a logged 503. Every request waits for one such
 * call, its access check, which is too often to pay for Quarkus's REST client.
 */
public final class Peer {
    private static final Logger LOG = Logger.getLogger(Peer.class);
    private static final int CONNECT_MILLIS = 2000;
    private static final int CONNECTIONS = 64;
    private static final Duration BETWEEN_WARNINGS = Duration.ofSeconds(10);

    private final Vertx vertx;
    private final HttpClient client;
    private final String name;
    private final URI url;
    private final RequestOptions base;
    private final Duration timeout;
    private String advice = "is not available. Try again shortly.";
    private Function<byte[], Refusal> errors =
            body -> Json.read(body, Problem.class).refusal();
    private String lastWarning = "";
    private Instant lastWarned = Instant.EPOCH;

    private record Answer(int status, Buffer body) {}

    public Peer(Vertx vertx, String name, URI url, Duration timeout) {
        this.vertx = vertx;
        this.client = vertx.createHttpClient(
                new HttpClientOptions().setConnectTimeout(CONNECT_MILLIS),
                new PoolOptions().setHttp1MaxSize(CONNECTIONS));
        this.name = name;
        this.url = url;
        this.base = new RequestOptions().setAbsoluteURI(url.toString()).setConnectTimeout(timeout.toMillis());
        this.timeout = timeout;
    }

    /** Sets what follows the service's name in the 503. */
    public Peer advising(String words) {
        advice = words;
        return this;
    }

    /** Sets how the body of an error is read, if not as a plain {@link Problem}. */
    public Peer readingErrors(Function<byte[], Refusal> reader) {
        errors = reader;
        return this;
    }

    /** Posts JSON, and reads the answer as JSON. */
    public <T> Uni<T> post(String path, Object body, Class<T> type) {
        return send(
                request(HttpMethod.POST, path).putHeader(HttpHeaders.CONTENT_TYPE, "application/json"),
                Json.write(body),
                answer -> Json.read(answer, type));
    }

    /** The same, on behalf of the holder of {@code key}. */
    public <T> Uni<T> post(String path, String key, Object body, Class<T> type) {
        return send(
                request(HttpMethod.POST, path)
                        .putHeader(HttpHeaders.AUTHORIZATION, "Bearer " + key)
                        .putHeader(HttpHeaders.CONTENT_TYPE, "application/json"),
                Json.write(body),
                answer -> Json.read(answer, type));
    }

    /** Fails unless the service says that it is ready. */
    public Uni<Void> requireReady() {
        return send(request(HttpMethod.GET, "/q/health/ready"), "", body -> body)
                .replaceWithVoid();
    }

    /** Sends a request with no body, on behalf of the holder of {@code key}. */
    public <T> Uni<T> forward(HttpMethod method, String pathAndQuery, String key, Function<byte[], T> read) {
        return send(request(method, pathAndQuery).putHeader(HttpHeaders.AUTHORIZATION, "Bearer " + key), "", read);
    }

    private RequestOptions request(HttpMethod method, String path) {
        String prefix = url.getRawPath();
        return new RequestOptions(base)
                .setMethod(method)
                .setURI(prefix.endsWith("/") ? prefix + path.substring(1) : prefix + path);
    }

    /** The result arrives on the caller's own Vert.x context, which its database session needs. */
    private <T> Uni<T> send(RequestOptions options, String body, Function<byte[], T> read) {
        return Uni.createFrom()
                .<Answer>emitter(emitter -> {
                    Context caller = Vertx.currentContext();
                    client.request(options)
                            .compose(request -> exchange(request, body))
                            .onComplete(
                                    answer -> caller.runOnContext(nothing -> emitter.complete(answer)),
                                    failure -> caller.runOnContext(
                                            nothing -> emitter.fail(unavailable(rootCause(failure)))));
                })
                .map(answer -> {
                    try {
                        if (answer.status() != 200) {
                            throw errors.apply(answer.body().getBytes());
                        }
                        return read.apply(answer.body().getBytes());
                    } catch (InvalidValue notOurs) {
                        throw unavailable("it answered " + answer.status());
                    }
                });
    }

    /** A reset closes the connection, so an unresponsive one is not used again. */
    private Future<Answer> exchange(HttpClientRequest request, String body) {
        long timer = vertx.setTimer(timeout.toMillis(), late -> request.reset(0, new TimeoutException("no answer")));
        return request.send(body)
                .compose(response -> response.body().map(bytes -> new Answer(response.statusCode(), bytes)))
                .andThen(done -> vertx.cancelTimer(timer));
    }

    private static String rootCause(Throwable failure) {
        return failure.getCause() == null ? failure.toString() : rootCause(failure.getCause());
    }

    /** An outage fails every call, so one cause is logged only now and then. */
    private synchronized Refusal unavailable(String cause) {
        if (!cause.equals(lastWarning) || Instant.now().isAfter(lastWarned.plus(BETWEEN_WARNINGS))) {
            lastWarning = cause;
            lastWarned = Instant.now();
            LOG.warnf("A call to %s at %s failed: %s", name, url, cause);
        }
        return new Refusal(Refusal.Reason.UNAVAILABLE, name + " " + advice);
    }
}
