package dev.sluice.kit.password;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.events.Typed;
import dev.sluice.events.address.Address;
import dev.sluice.kit.error.Refusal;
import jakarta.mail.AuthenticationFailedException;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Store;
import jakarta.mail.URLName;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import org.eclipse.angus.mail.iap.ProtocolException;
import org.eclipse.angus.mail.imap.IMAPStore;
import org.eclipse.angus.mail.imap.protocol.IMAPProtocol;
import org.jboss.logging.Logger;

/** Checks a password by logging in to the host's IMAP server. A service that uses it must depend on Angus Mail. */
public final class Imap {
    private static final Logger LOG = Logger.getLogger(Imap.class);
    private static final Set<String> LOOPBACK = Set.of("localhost", "127.0.0.1", "[::1]");

    private final URI server;
    private final Properties settings = new Properties();

    /** {@code imaps://} is TLS from the start. {@code imap://} needs STARTTLS, except on this machine. */
    public Imap(URI server) {
        if (server.getHost() == null || !List.of("imap", "imaps").contains(String.valueOf(server.getScheme()))) {
            throw new IllegalStateException("SLUICE_IMAP_URL must be imaps://HOST[:PORT] or imap://HOST[:PORT]");
        }
        this.server = server;
        boolean tls = server.getScheme().equals("imaps");
        settings.setProperty("mail.imap.ssl.enable", Boolean.toString(tls));
        settings.setProperty(
                "mail.imap.starttls.required", Boolean.toString(!tls && !LOOPBACK.contains(server.getHost())));
        settings.setProperty("mail.imap.ssl.checkserveridentity", "true");
        settings.setProperty("mail.imap.connectiontimeout", "5000");
        settings.setProperty("mail.imap.timeout", "20000");
    }

    /** Blocks. A server that fails or does not answer is an error, never a wrong password. */
    public boolean accepts(Address mailbox, String password) {
        // Some servers take an empty password as an anonymous login.
        if (password.isEmpty() || password.codePoints().anyMatch(Typed::isUnprintable)) {
            return false;
        }
        try (Store store = new CheckingStore(Session.getInstance(settings))) {
            store.connect(server.getHost(), server.getPort(), mailbox.toString(), password);
            return true;
        } catch (MessagingException e) {
            // RFC 5530: UNAVAILABLE is a refusal for the server's own reasons.
            if (e instanceof AuthenticationFailedException
                    && !String.valueOf(e.getMessage()).contains("[UNAVAILABLE]")) {
                return false;
            }
            LOG.warnf("The IMAP server %s cannot check a password: %s", server.getHost(), e.getMessage());
            throw new Refusal(Refusal.Reason.UNAVAILABLE, "The IMAP server is not available. Try again shortly.");
        }
    }

    /** Angus Mail's store, whose {@code connect} succeeds only if the server has seen this very password. */
    private static final class CheckingStore extends IMAPStore {
        CheckingStore(Session session) {
            super(session, new URLName("imap://"));
        }

        @Override
        protected IMAPProtocol newIMAPProtocol(String host, int port) throws IOException, ProtocolException {
            IMAPProtocol protocol = new IMAPProtocol(name, host, port, session.getProperties(), isSSL, logger) {
                /** The library sends each character's low byte, so that "pšss" would pass for "pass". */
                @Override
                public void login(String user, String password) throws ProtocolException {
                    super.login(utf8Bytes(user), utf8Bytes(password));
                }
            };
            if (protocol.isAuthenticated()) {
                protocol.disconnect();
                throw new ProtocolException("it greets with PREAUTH, and so asks for none");
            }
            return protocol;
        }

        private static String utf8Bytes(String text) {
            return new String(text.getBytes(UTF_8), ISO_8859_1);
        }
    }
}
