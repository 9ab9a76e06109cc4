package dev.sluice.edge.policy;

import dev.sluice.edge.decide.Decider;
import dev.sluice.edge.log.MessageLog;
import dev.sluice.edge.port.Ports;
import dev.sluice.edge.settings.EdgeSettings;
import dev.sluice.events.address.RecipientDelimiters;
import dev.sluice.guard.OpenConnections;
import io.quarkus.runtime.StartupEvent;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.concurrent.Semaphore;

/** Listens for Postfix's policy delegation protocol. */
@Singleton
final class PolicyServer {
    /** Connections that ask faster than they read. Each holds up to two megabytes, and Postfix is never one. */
    private static final int MOST_PAUSED = 8;

    void start(
            @Observes StartupEvent event,
            Vertx vertx,
            Ports ports,
            EdgeSettings settings,
            Decider decider,
            MessageLog log,
            RecipientDelimiters delimiters) {
        OpenConnections connections = ports.connectionsOf("policy");
        boolean observe = settings.filter().observe();
        Semaphore pauses = new Semaphore(MOST_PAUSED);
        ports.listen(
                settings.policyHost(),
                settings.policyPort(),
                "SLUICE_EDGE_POLICY_PORT",
                () -> vertx.createNetServer()
                        .connectHandler(socket -> new PolicySession(
                                        socket,
                                        connections,
                                        pauses,
                                        settings,
                                        request -> request.answer(decider, log, delimiters, observe))
                                .start())
                        .listen(settings.policyPort(), settings.policyHost()));
    }
}
