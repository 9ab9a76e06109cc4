package dev.sluice.mail.net;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sluice.events.pattern.IpPattern;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import org.jboss.logging.Logger;

/** Takes connections from listed networks, up to a limit, with a thread for each. */
public final class TrustedListener implements Closeable {
    private static final Logger LOG = Logger.getLogger(TrustedListener.class);
    private static final Duration AFTER_FAILED_ACCEPT = Duration.ofSeconds(1);
    private static final int BACKLOG = 128;

    private final ExecutorService threads = DaemonThreads.named("sluice-filter");
    private final ServerSocket listener;
    private final List<IpPattern> networks;
    private final Semaphore connections;
    private final Protocol protocol;

    /** What is spoken on the port. */
    public interface Protocol {
        void serve(Socket socket) throws IOException;

        /** What a refused client is sent before the connection is closed. */
        default String refusal(boolean forItsNetwork) {
            return "";
        }
    }

    public TrustedListener(HostPort address, List<IpPattern> networks, int maxConnections, Protocol protocol)
            throws IOException {
        this.networks = networks;
        this.connections = new Semaphore(maxConnections);
        this.protocol = protocol;
        listener = new ServerSocket(address.port(), BACKLOG, InetAddress.getByName(address.host()));
        threads.execute(this::acceptAll);
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }

    private void acceptAll() {
        while (!listener.isClosed()) {
            try {
                admit(listener.accept());
            } catch (IOException e) {
                if (!listener.isClosed()) {
                    LOG.warnf("Port %d could not accept a connection: %s", listener.getLocalPort(), e.getMessage());
                    LockSupport.parkNanos(AFTER_FAILED_ACCEPT.toNanos());
                }
            }
        }
    }

    private void admit(Socket socket) {
        String client = socket.getInetAddress().getHostAddress();
        if (IpPattern.ofClient(client)
                .filter(ip -> networks.stream().anyMatch(network -> network.contains(ip)))
                .isEmpty()) {
            LOG.warnf("Refused %s, which is not in SLUICE_EDGE_FILTER_NETWORKS", client);
            refuse(socket, protocol.refusal(true));
        } else if (!connections.tryAcquire()) {
            refuse(socket, protocol.refusal(false));
        } else {
            threads.execute(() -> serve(socket));
        }
    }

    private void serve(Socket socket) {
        try (socket) {
            protocol.serve(socket);
        } catch (IOException e) {
            LOG.warnf("A connection to port %d ended: %s", listener.getLocalPort(), e.getMessage());
        } finally {
            connections.release();
        }
    }

    /** One line fits in a new socket's buffer, so this never waits. */
    private static void refuse(Socket socket, String reply) {
        try (socket) {
            socket.getOutputStream().write(reply.getBytes(US_ASCII));
        } catch (IOException e) {
            LOG.debug("A refused client had hung up", e);
        }
    }
}
