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
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jboss.resteasy.reactive.client.api.QuarkusRestClientProperties;

/** Another service, called through its REST client. Its refusal becomes ours, and any other failure a logged 503. */
public final class Peer<C> {
    static final Duration CONNECTING = Duration.ofSeconds(2);
    static final int CONNECTIONS = 64;

    private final String name;
    private final URI url;
    private final Duration timeout;
    private final C client;
    private Outage outage;

    public Peer(String name, Class<C> routes, URI url, Duration timeout) {
        this.name = name;
        this.url = url;
        this.timeout = timeout;
        this.outage = new Outage(name, url, Outage.ADVICE);
        this.client = QuarkusRestClientBuilder.newBuilder()
                .baseUri(url)
                // The calls carry secrets, so they must not go to a proxy that the JVM was given for other traffic.
                .proxyAddress("none", 0)
                .connectTimeout(CONNECTING.toMillis(), TimeUnit.MILLISECONDS)
                .readTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
                .property(QuarkusRestClientProperties.CONNECTION_POOL_SIZE, CONNECTIONS)
                .build(routes);
    }

    /** Sets what follows the peer's name in the 503. */
    public Peer<C> advising(String words) {
        outage = new Outage(name, url, words);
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
                return Json.read(answered.getResponse().readEntity(String.class), Problem.class)
                        .refusal();
            } catch (InvalidValue notProblemDetails) {
                return outage.ofStatus(answered.getResponse().getStatus());
            }
        }
        return outage.of(failure);
    }
}
