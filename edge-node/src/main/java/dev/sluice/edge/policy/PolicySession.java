package dev.sluice.edge.policy;

import dev.sluice.edge.settings.EdgeSettings;
import dev.sluice.guard.Cause;
import dev.sluice.guard.Connection;
import dev.sluice.guard.OpenConnections;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.NetSocket;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.jboss.logging.Logger;

/** Answers the requests of one connection, within the port's limits. */
final class PolicySession {
    private static final Logger LOG = Logger.getLogger(PolicySession.class);

    /** Postfix closes an idle connection after 300 seconds; this is for those that it could not. */
    private static final Duration IDLE = Duration.ofMinutes(20);

    private final NetSocket socket;
    private final Connection connection;
    private final Semaphore pauses;
    private final Duration requestTime;
    private final long maxRequest;
    private final PolicyReader reader;
    private final Function<PolicyRequest, PolicyRequest.Answer> answerOf;
    private boolean paused;

    PolicySession(
            NetSocket socket,
            OpenConnections connections,
            Semaphore pauses,
            EdgeSettings settings,
            Function<PolicyRequest, PolicyRequest.Answer> answerOf) {
        this.socket = socket;
        this.connection = connections.admit(socket, IDLE);
        this.pauses = pauses;
        this.requestTime = settings.requestTime();
        this.maxRequest = settings.policyMaxRequest().asLongValue();
        this.reader = new PolicyReader((int) maxRequest);
        this.answerOf = answerOf;
    }

    void start() {
        socket.exceptionHandler(failure -> LOG.debug("A policy connection failed", failure));
        socket.closeHandler(closed -> endPause());
        socket.drainHandler(drained -> {
            if (paused) {
                endPause();
                awaitNext();
                socket.resume();
            }
        });
        socket.handler(this::read);
    }

    private void read(Buffer chunk) {
        Buffer answers = Buffer.buffer(64);
        boolean withinLimit = reader.read(
                chunk.getBytes(),
                request -> answers.appendBytes(answerOf.apply(request).bytes()));
        if (answers.length() > 0) {
            socket.write(answers);
            connection.trust();
            awaitNext();
        } else {
            connection.heard(requestTime);
        }
        if (!withinLimit) {
            LOG.warnf(
                    "Closing the policy connection from %s: a request is over the limit of %d bytes",
                    socket.remoteAddress(), maxRequest);
            // This waits for earlier answers to be sent, but only until the connection's deadline.
            socket.handler(null).close();
        } else if (socket.writeQueueFull()) {
            pause();
        }
    }

    private void awaitNext() {
        if (reader.isInRequest()) {
            connection.allow(requestTime);
        } else {
            connection.idle(IDLE);
        }
    }

    private void pause() {
        if (paused || pauses.tryAcquire()) {
            paused = true;
            connection.allow(requestTime);
            socket.pause();
        } else {
            socket.handler(null);
            connection.cut(Cause.EXCESS);
        }
    }

    private void endPause() {
        if (paused) {
            paused = false;
            pauses.release();
        }
    }
}
