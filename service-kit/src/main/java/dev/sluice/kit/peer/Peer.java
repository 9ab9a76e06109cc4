package dev.sluice.kit.peer;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.error.Problem;
import dev.sluice.kit.error.Refusal;
import io.quarkus.rest.client.reactive.QuarkusRestClientBuilder;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import jakarta.ws.rs.WebApplicationException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jboss.logging.Logger;
import org.jboss.resteasy.reactive.client.api.QuarkusRestClientProperties;

/** Another service, called through its REST client. Its refusal becomes ours, and any other failure a logged 503. */
public final class Peer<C> {
    private static final Logger LOG = Logger.getLogger(Peer.class);
    private static final Duration CONNECTING = Duration.ofSeconds(2);
    private static final Duration BETWEEN_WARNINGS = Duration.ofSeconds(10);
    private static final int CONNECTIONS = 64;

    private final String name;
    private final URI url;
    private final Duration timeout;
    private final C client;
    private Function<String, Refusal> refusals =
            body -> Json.read(body, Problem.class).refusal();
    private String advice = "is not available. Try again shortly.";
    private String lastWarning = "";
    private Instant lastWarned = Instant.EPOCH;

    public Peer(String name, Class<C> routes, URI url, Duration timeout) {
        this.name = name;
        this.url = url;
        this.timeout = timeout;
        this.client = QuarkusRestClientBuilder.newBuilder()
                .baseUri(url)
                // The calls carry secrets, so they must not go to a proxy that the JVM was given for other traffic.
                .proxyAddress("none", 0)
                .connectTimeout(CONNECTING.toMillis(), TimeUnit.MILLISECONDS)
                .readTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
                .property(QuarkusRestClientProperties.CONNECTION_POOL_SIZE, CONNECTIONS)
                .build(routes);
    }

    /** For a peer whose error replies hold more than problem details. */
    public Peer<C> readingRefusals(Function<String, Refusal> reader) {
        refusals = reader;
        return this;
    }

    /** Sets what follows the peer's name in the 503. */
    public Peer<C> advising(String words) {
        advice = words;
        return this;
    }

    /** The result arrives on the caller's own Vert.x context, which its database session needs. */
    public <T> Uni<T> call(Function<C, Uni<T>> route) {
        return Uni.createFrom().deferred(() -> {
            Context context = Vertx.currentContext();
            // The client's own time-out starts only once it has a connection.
            return route.apply(client)
                    .ifNoItem()
                    .after(timeout.plus(CONNECTING))
                    .fail()
                    .onFailure()
                    .transform(this::refusalFor)
                    .emitOn(task -> context.runOnContext(nothing -> task.run()));
        });
    }

    private Refusal refusalFor(Throwable failure) {
        if (failure instanceof WebApplicationException answered
                && answered.getResponse().hasEntity()) {
            try {
                return refusals.apply(answered.getResponse().readEntity(String.class));
            } catch (InvalidValue notProblemDetails) {
                return unavailable("it answered " + answered.getResponse().getStatus());
            }
        }
        Throwable cause = failure;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        return unavailable(cause.toString());
    }

    /** An outage fails every request, so one cause is logged only now and then. */
    private synchronized Refusal unavailable(String cause) {
        if (!cause.equals(lastWarning) || Instant.now().isAfter(lastWarned.plus(BETWEEN_WARNINGS))) {
            lastWarning = cause;
            lastWarned = Instant.now();
            LOG.warnf("A call to %s at %s failed: %s", name, url, cause);
        }
        return new Refusal(Refusal.Reason.UNAVAILABLE, name + " " + advice);
    }
}
