package dev.sluice.edge.policy;

import dev.sluice.edge.decide.Decider;
import dev.sluice.edge.settings.BadSetting;
import dev.sluice.edge.settings.EdgeSettings;
import dev.sluice.events.address.RecipientDelimiters;
import io.quarkus.runtime.StartupEvent;
import io.vertx.core.AbstractVerticle;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.NetServerOptions;
import io.vertx.core.net.NetSocket;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.concurrent.ExecutionException;
import org.jboss.logging.Logger;

/** Listens for Postfix's policy delegation protocol, on one event loop for each core. */
@Singleton
final class PolicyServer {
    private static final Logger LOG = Logger.getLogger(PolicyServer.class);

    /** Postfix closes an idle connection after 300 seconds; this is for those that it could not. */
    private static final int IDLE_SECONDS = 1200;

    private final Decider decider;
    private final EdgeSettings settings;
    private final RecipientDelimiters delimiters;

    PolicyServer(Decider decider, EdgeSettings settings, RecipientDelimiters delimiters) {
        this.decider = decider;
        this.settings = settings;
        this.delimiters = delimiters;
    }

    void start(@Observes StartupEvent event, Vertx vertx) throws InterruptedException {
        // Plain NIO would be only 5% to 8% quicker than Vert.x here, and Netty's epoll transport no quicker.
        // A single event loop helps the JVM a little, but not the native binary.
        try {
            vertx.deployVerticle(
                            Listener::new,
                            new DeploymentOptions()
                                    .setInstances(Runtime.getRuntime().availableProcessors()))
                    .toCompletionStage()
                    .toCompletableFuture()
                    .get();
        } catch (ExecutionException e) {
            throw new BadSetting("cannot listen on %s:%d; choose another SLUICE_EDGE_POLICY_PORT: %s"
                    .formatted(settings.policyHost(), settings.policyPort(), e.getCause()));
        }
    }

    private void serve(NetSocket socket) {
        PolicyReader reader = new PolicyReader((int) settings.policyMaxRequest().asLongValue());
        socket.exceptionHandler(failure -> LOG.debug("A policy connection failed", failure));
        socket.drainHandler(drained -> socket.resume());
        socket.handler(chunk -> {
            Buffer answers = Buffer.buffer(64);
            boolean withinLimit = reader.read(
                    chunk.getBytes(),
                    request -> answers.appendBytes(
                            request.answer(decider, delimiters).bytes()));
            if (answers.length() > 0) {
                socket.write(answers);
            }
            if (!withinLimit) {
                LOG.warnf(
                        "Closing the policy connection from %s: a request is over the limit of %d bytes",
                        socket.remoteAddress(), settings.policyMaxRequest().asLongValue());
                socket.handler(null).close();
            } else if (socket.writeQueueFull()) {
                socket.pause();
            }
        });
    }

    private final class Listener extends AbstractVerticle {
        @Override
        public void start(Promise<Void> started) {
            vertx.createNetServer(new NetServerOptions().setIdleTimeout(IDLE_SECONDS))
                    .connectHandler(PolicyServer.this::serve)
                    .listen(settings.policyPort(), settings.policyHost())
                    .<Void>mapEmpty()
                    .onComplete(started);
        }
    }
}
