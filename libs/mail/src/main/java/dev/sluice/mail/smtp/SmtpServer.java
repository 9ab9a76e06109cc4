package dev.sluice.mail.smtp;

import dev.sluice.events.pattern.IpPattern;
import dev.sluice.mail.message.Bytes;
import dev.sluice.mail.net.DaemonThreads;
import dev.sluice.mail.net.HostPort;
import dev.sluice.mail.net.TimedConnection;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.jboss.logging.Logger;

/**
 * Takes mail from listed networks, with a thread for each connection. The SMTP libraries for Java know neither LMTP nor
 * XFORWARD, and refuse for good addresses that Postfix accepts.
 */
public final class SmtpServer {
    private static final Logger LOG = Logger.getLogger(SmtpServer.class);
    private static final Duration LAST_MESSAGES = Duration.ofSeconds(10);
    private static final Duration AFTER_FAILED_ACCEPT = Duration.ofSeconds(1);
    private static final int BACKLOG = 128;

    private final ExecutorService threads = DaemonThreads.named("sluice-filter");
    private final ServerSocket listener;
    private final List<IpPattern> networks;
    private final Semaphore connections;
    private final Path spool;
    private final MailHandler handler;

    /** Each message in hand holds the read lock. Stopping takes the write lock and keeps it, so no new one starts. */
    private final ReentrantReadWriteLock working = new ReentrantReadWriteLock(true);

    public SmtpServer(HostPort address, List<IpPattern> networks, int maxConnections, Path spool, MailHandler handler)
            throws IOException {
        this.networks = networks;
        this.connections = new Semaphore(maxConnections);
        this.spool = spool;
        this.handler = handler;
        listener = new ServerSocket(address.port(), BACKLOG, InetAddress.getByName(address.host()));
        threads.execute(this::acceptAll);
    }

    /** Waits for the messages in hand: one cut off between the next hop's 250 and ours would be delivered twice. */
    public void stop() throws IOException, InterruptedException {
        listener.close();
        if (!working.writeLock().tryLock(LAST_MESSAGES.toSeconds(), TimeUnit.SECONDS)) {
            LOG.warn("Stopping with messages in hand. The mail server will send them again.");
        }
    }

    private void acceptAll() {
        while (!listener.isClosed()) {
            try {
                admit(listener.accept());
            } catch (IOException e) {
                if (!listener.isClosed()) {
                    LOG.warnf("The content filter could not accept a connection: %s", e.getMessage());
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
            refuse(socket, "421 4.7.0 This filter takes no mail from your network");
        } else if (!connections.tryAcquire()) {
            refuse(socket, "421 4.3.2 This filter has SLUICE_EDGE_FILTER_MAX_CONNECTIONS connections already");
        } else {
            threads.execute(() -> serve(socket));
        }
    }

    private void serve(Socket socket) {
        try (socket;
                TimedConnection connection = TimedConnection.accepted(socket, Conversation.ARRIVAL_LIMIT)) {
            new Conversation(connection, spool, working.readLock(), handler).run();
        } catch (IOException e) {
            LOG.warnf("A connection to the content filter ended: %s", e.getMessage());
        } finally {
            connections.release();
        }
    }

    /** One line fits in a new socket's buffer, so this never waits. */
    private static void refuse(Socket socket, String reply) {
        try (socket) {
            Bytes.write(socket.getOutputStream(), reply + "\r\n");
        } catch (IOException e) {
            LOG.debug("A refused client had hung up", e);
        }
    }
}
