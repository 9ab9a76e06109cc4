package dev.sluice.edge.smtp;

import dev.sluice.edge.net.HostPort;
import dev.sluice.events.pattern.IpPattern;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BiFunction;
import org.jboss.logging.Logger;
import org.subethamail.smtp.internal.server.BaseCommand;
import org.subethamail.smtp.server.SMTPServer;
import org.subethamail.smtp.server.Session;
import org.subethamail.smtp.server.SessionHandler;

/** Takes mail from listed networks. SubEtha runs the connections, and hands each to a {@link Conversation} at its greeting. */
public final class SmtpServer {
    private static final Logger LOG = Logger.getLogger(SmtpServer.class);
    private static final Duration LAST_MESSAGES = Duration.ofSeconds(10);

    private final SMTPServer server;
    private final Path spool;
    private final BiFunction<Envelope, Path, String> handler;

    /** Each message in hand holds the read lock. Stopping takes the write lock and keeps it, so no new one starts. */
    private final ReentrantReadWriteLock working = new ReentrantReadWriteLock(true);

    /** The handler gets each message as a file, and returns the reply. */
    public SmtpServer(
            HostPort address,
            List<IpPattern> networks,
            int maxConnections,
            Path spool,
            BiFunction<Envelope, Path, String> handler)
            throws IOException {
        this.spool = spool;
        this.handler = handler;
        server = SMTPServer.port(address.port())
                .bindAddress(InetAddress.getByName(address.host()))
                .hostName(Conversation.NAME)
                .softwareName("Sluice")
                .maxConnections(maxConnections)
                .connectionTimeout(10, TimeUnit.MINUTES)
                .sessionHandler(new ListedNetworks(networks))
                .build();
        for (String verb : List.copyOf(server.getCommandHandler().getVerbs())) {
            server.getCommandHandler().addCommand(new HandOver(verb));
        }
        try {
            server.start();
        } catch (RuntimeException e) {
            throw new IOException(String.valueOf(e.getMessage()), e);
        }
    }

    /** Waits for the messages in hand: one cut off between the next hop's 250 and ours would be delivered twice. */
    public void stop() throws InterruptedException {
        if (!working.writeLock().tryLock(LAST_MESSAGES.toSeconds(), TimeUnit.SECONDS)) {
            LOG.warn("Stopping with messages in hand. Postfix will send them again.");
        }
        // It waits for its sessions, and one may be waiting for a scanner.
        Thread closer = new Thread(server::stop, "sluice-filter-stop");
        closer.setDaemon(true);
        closer.start();
        closer.join(1000);
    }

    private final class HandOver extends BaseCommand {
        HandOver(String verb) {
            super(verb, "Handled by Sluice.");
        }

        @Override
        public void execute(String line, Session session) throws IOException {
            new Conversation(session, spool, working.readLock(), handler).run(line);
            session.quit();
        }
    }

    private record ListedNetworks(List<IpPattern> networks) implements SessionHandler {
        @Override
        public SessionAcceptance accept(Session session) {
            String client = session.getRemoteAddress().getAddress().getHostAddress();
            if (IpPattern.ofClient(client)
                    .filter(ip -> networks.stream().anyMatch(network -> network.contains(ip)))
                    .isPresent()) {
                return SessionAcceptance.success();
            }
            LOG.warnf("Refused %s, which is not in SLUICE_EDGE_FILTER_NETWORKS", client);
            return SessionAcceptance.failure(421, "4.7.0 This filter takes no mail from your network");
        }

        @Override
        public void onSessionEnd(Session session) {}
    }
}
