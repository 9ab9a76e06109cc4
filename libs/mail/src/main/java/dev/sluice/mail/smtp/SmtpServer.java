package dev.sluice.mail.smtp;

import dev.sluice.mail.net.TimedConnection;
import dev.sluice.mail.net.TrustedListener;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.jboss.logging.Logger;

/** Takes mail by SMTP or LMTP. The libraries for Java know neither LMTP nor XFORWARD, and refuse for good addresses that Postfix accepts. */
public final class SmtpServer implements TrustedListener.Protocol {
    private static final Logger LOG = Logger.getLogger(SmtpServer.class);
    private static final Duration LAST_MESSAGES = Duration.ofSeconds(10);

    private final Path spool;
    private final MailHandler handler;

    /** Each message in hand holds the read lock. Stopping takes the write lock and keeps it, so no new one starts. */
    private final ReentrantReadWriteLock working = new ReentrantReadWriteLock(true);

    public SmtpServer(Path spool, MailHandler handler) {
        this.spool = spool;
        this.handler = handler;
    }

    @Override
    public void serve(Socket socket) throws IOException {
        try (TimedConnection connection = TimedConnection.accepted(socket, Conversation.ARRIVAL_LIMIT)) {
            new Conversation(connection, spool, working.readLock(), handler).run();
        }
    }

    @Override
    public String refusal(boolean forItsNetwork) {
        return forItsNetwork
                ? "421 4.7.0 This filter takes no mail from your network\r\n"
                : "421 4.3.2 This filter has SLUICE_EDGE_FILTER_MAX_CONNECTIONS connections already\r\n";
    }

    /** Waits for the messages in hand: one cut off between the next hop's 250 and ours would be delivered twice. */
    public void stop() throws InterruptedException {
        if (!working.writeLock().tryLock(LAST_MESSAGES.toSeconds(), TimeUnit.SECONDS)) {
            LOG.warn("Stopping with messages in hand. The mail server will send them again.");
        }
    }
}
