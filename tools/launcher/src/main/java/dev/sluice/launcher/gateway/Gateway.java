package dev.sluice.launcher.gateway;

import dev.sluice.guard.HttpGuard;
import dev.sluice.guard.OpenConnections;
import dev.sluice.launcher.process.LaunchFailure;
import dev.sluice.launcher.process.Probes;
import io.vertx.core.MultiMap;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.regex.Pattern;

/** Passes each request, unchanged, to the service that the routes name. */
public final class Gateway implements AutoCloseable {
    // The services' own limits.
    private static final int MAX_LINE_BYTES = 16 * 1024;
    private static final int MAX_HEADER_BYTES = 20 * 1024;
    private static final int MAX_ANSWER_HEADER_BYTES = 60 * 1024;
    private static final Duration HEAD_TIME = Duration.ofSeconds(30);
    /** Longer than proxies and HTTP clients keep a connection, so that it is they who close it. */
    private static final Duration IDLE_TIME = Duration.ofMinutes(30);

    private static final List<String> HOP_BY_HOP =
            List.of("Connection", "Keep-Alive", "Proxy-Connection", "TE", "Transfer-Encoding", "Upgrade", "Expect");
    // A service would resolve . and .. after the route was chosen, which would open its private paths, such as /q.
    private static final Pattern DOT_SEGMENT = Pattern.compile("(?i)/(\\.|%2e){1,2}(/|;|$)");

    private final Routes routes = Routes.shipped();
    private final Map<String, Integer> ports;
    private final Duration answerTime;
    private final Vertx vertx;
    private final HttpClient client;

    /** Listens on loopback. {@code ports} has each service's port by its name. */
    public Gateway(int port, Map<String, Integer> ports, GatewayLimits limits) {
        this.ports = ports;
        this.answerTime = limits.answerTime();
        this.vertx = Vertx.vertx(new VertxOptions()
                .setEventLoopPoolSize(1)
                .setFileSystemOptions(new FileSystemOptions().setClassPathResolvingEnabled(false)));
        this.client = vertx.createHttpClient(
                new HttpClientOptions()
                        .setMaxHeaderSize(MAX_ANSWER_HEADER_BYTES)
                        .setConnectTimeout(2000),
                new PoolOptions().setHttp1MaxSize(limits.connections()));
        HttpServerOptions options = new HttpServerOptions()
                .setHttp2ClearTextEnabled(false)
                .setHandle100ContinueAutomatically(true)
                .setMaxInitialLineLength(MAX_LINE_BYTES)
                .setMaxHeaderSize(MAX_HEADER_BYTES);
        CutReport cuts = new CutReport();
        vertx.setPeriodic(Duration.ofMinutes(1).toMillis(), timer -> cuts.printTo(System.out::println));
        HttpGuard guard = new HttpGuard(
                new OpenConnections(vertx, limits.connections(), cuts::add),
                new HttpGuard.Times(HEAD_TIME, limits.requestTime(), IDLE_TIME));
        try {
            vertx.createHttpServer(options)
                    .connectionHandler(guard)
                    .requestHandler(this::route)
                    .listen(port, Probes.LOOPBACK)
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join();
        } catch (CompletionException e) {
            close();
            throw new LaunchFailure("the gateway cannot listen on port %d: %s".formatted(port, e.getCause()), e);
        }
    }

    private void route(HttpServerRequest request) {
        String path = String.valueOf(request.path());
        if (DOT_SEGMENT.matcher(path).find()) {
            refuse(request, 400, "The path has a . or .. segment. Leave it out.");
            return;
        }
        Optional<String> service = routes.backendOf(path);
        if (service.isEmpty()) {
            refuse(request, 404, "No service has this path. /api/docs/ lists the APIs.");
            return;
        }
        request.pause();
        String target = request.query() == null ? path : path + "?" + request.query();
        client.request(request.method(), ports.getOrDefault(service.get(), 0), Probes.LOOPBACK, target)
                .compose(outgoing -> {
                    forward(request, outgoing);
                    return outgoing.response();
                })
                .onSuccess(answer -> sendAnswer(request, answer))
                .onFailure(failure -> refuse(request, 503, service.get() + " does not answer. Try again shortly."));
    }

    private void forward(HttpServerRequest request, HttpClientRequest outgoing) {
        if (request.response().closed()) {
            // The caller left while the service was being reached, so no close handler would hear of it.
            outgoing.exceptionHandler(failure -> {}).reset();
            return;
        }
        copy(request.headers(), outgoing.headers());
        outgoing.setChunked(request.headers().contains("Transfer-Encoding"));
        outgoing.exceptionHandler(failure -> {});
        request.response().closeHandler(closed -> outgoing.reset());
        // A body that broke off must not look complete to the service.
        request.pipe().endOnFailure(false).to(outgoing).onComplete(sent -> {
            if (sent.failed()) {
                outgoing.reset();
            } else if (!outgoing.response().isComplete()) {
                long timer = vertx.setTimer(answerTime.toMillis(), late -> outgoing.reset());
                outgoing.response().onComplete(begun -> vertx.cancelTimer(timer));
            }
        });
    }

    private static void sendAnswer(HttpServerRequest request, HttpClientResponse answer) {
        HttpServerResponse response = request.response().setStatusCode(answer.statusCode());
        copy(answer.headers(), response.headers());
        boolean bodiless =
                request.method().equals(HttpMethod.HEAD) || answer.statusCode() == 204 || answer.statusCode() == 304;
        response.setChunked(!bodiless && !answer.headers().contains("Content-Length"));
        answer.pipe().endOnFailure(false).to(response).onComplete(result -> {
            if (result.failed()) {
                response.reset();
            } else if (!request.isEnded()) {
                // The service refused early. Read on, so that a client which is still sending gets that answer.
                request.handler(null).endHandler(null).resume();
                answer.request().connection().close();
            }
        });
    }

    private static void copy(MultiMap from, MultiMap to) {
        to.setAll(from);
        HOP_BY_HOP.forEach(to::remove);
    }

    private static void refuse(HttpServerRequest request, int status, String detail) {
        if (!request.isEnded()) {
            request.handler(null).endHandler(null).resume();
        }
        HttpServerResponse response = request.response();
        if (!response.closed()) {
            response.setStatusCode(status).putHeader("Content-Type", "application/problem+json");
            response.end(JsonObject.of("title", response.getStatusMessage(), "status", status, "detail", detail)
                    .toBuffer());
        }
    }

    @Override
    public void close() {
        vertx.close().toCompletionStage().toCompletableFuture().join();
    }
}
