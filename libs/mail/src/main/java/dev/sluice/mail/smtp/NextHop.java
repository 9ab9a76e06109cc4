package dev.sluice.mail.smtp;

import dev.sluice.mail.net.HostPort;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The mail server that takes filtered mail back, over connections that are kept for a moment.
 *
 * <p>Its port expands aliases, as a forwarding address needs. Expanding twice would double the mail of an alias that
 * includes itself, so the port's greeting may name a second port for mail that is expanded already.
 */
public final class NextHop {
    /** Stands before the second port's number in the greeting. */
    public static final String SECOND_PORT = "sluice-expanded-port=";

    /** Postfix's setting that lists who may use the return ports. */
    public static final String NETWORKS = "sluice_networks";

    /** The longest that one delivery may take. */
    public static final Duration TIME_LIMIT = Duration.ofSeconds(200);

    private static final Pattern NAMED_PORT = Pattern.compile(SECOND_PORT + "([0-9]{1,5})\\b");
    private static final Duration MOST_IDLE = Duration.ofSeconds(2);

    /** A connection, or what a greeting said, is not used for longer, so a reload of the server takes effect. */
    private static final Duration MOST_AGE = Duration.ofSeconds(10);

    private final HostPort server;
    private final Map<HostPort, Deque<Dated<SmtpClient>>> idle = new ConcurrentHashMap<>();
    private volatile @Nullable Dated<HostPort> forExpanded;

    private record Dated<T>(T value, long since) {
        Dated(T value) {
            this(value, System.nanoTime());
        }

        boolean isFresh() {
            return System.nanoTime() - since < MOST_AGE.toNanos();
        }
    }

    public NextHop(HostPort server) {
        this.server = server;
    }

    public HostPort address() {
        return server;
    }

    /** A receipt for each recipient, in the envelope's order. */
    public List<Receipt> send(Envelope envelope, Content content) {
        try {
            HostPort port = envelope.expanded() ? portForExpanded() : server;
            Dated<SmtpClient> kept = takeIdle(port);
            if (kept != null) {
                try {
                    return send(port, kept, envelope, content);
                } catch (IOException e) {
                    // The server may have closed a kept connection. Before the data, another try can double nothing.
                    if (kept.value().sentData()) {
                        throw e;
                    }
                }
            }
            return send(port, new Dated<>(new SmtpClient(port, TIME_LIMIT)), envelope, content);
        } catch (IOException e) {
            forExpanded = null;
            return Collections.nCopies(
                    envelope.recipients().size(), new Receipt(Receipt.Status.FAILED, String.valueOf(e.getMessage())));
        }
    }

    /** Fails unless each port greets and answers, and Postfix would take mail from this host. */
    public void probe(Duration limit) throws IOException {
        try (SmtpClient second = new SmtpClient(askForSecondPort(limit), limit)) {
            second.quit();
            // Sluice's ports greet everyone, but offer XFORWARD only to the clients whose mail they take.
            if (second.greeting().contains(SECOND_PORT) && !second.offers("XFORWARD")) {
                throw new IOException("its address %s is not in %s".formatted(second.localAddress(), NETWORKS));
            }
        }
    }

    private List<Receipt> send(HostPort port, Dated<SmtpClient> client, Envelope envelope, Content content)
            throws IOException {
        boolean keep = false;
        try {
            List<Receipt> receipts = client.value().send(envelope, content);
            keep = client.isFresh()
                    && receipts.stream().allMatch(receipt -> receipt.status() == Receipt.Status.ACCEPTED)
                    && client.value().allow(MOST_IDLE);
            return receipts;
        } finally {
            if (keep) {
                idleAt(port).addLast(client);
            } else {
                client.value().close();
            }
        }
    }

    /** An idle connection's deadline closes it, and those are dropped here. */
    private @Nullable Dated<SmtpClient> takeIdle(HostPort port) {
        Deque<Dated<SmtpClient>> clients = idleAt(port);
        Dated<SmtpClient> client = clients.pollFirst();
        while (client != null && !client.value().allow(TIME_LIMIT)) {
            client = clients.pollFirst();
        }
        return client;
    }

    private Deque<Dated<SmtpClient>> idleAt(HostPort port) {
        return idle.computeIfAbsent(port, unused -> new ConcurrentLinkedDeque<>());
    }

    private HostPort portForExpanded() throws IOException {
        Dated<HostPort> known = forExpanded;
        if (known == null || !known.isFresh()) {
            known = new Dated<>(askForSecondPort(TIME_LIMIT.dividedBy(10)));
            forExpanded = known;
        }
        return known.value();
    }

    private HostPort askForSecondPort(Duration limit) throws IOException {
        try (SmtpClient client = new SmtpClient(server, limit)) {
            Matcher named = NAMED_PORT.matcher(client.greeting());
            client.quit();
            return named.find() ? HostPort.parse(server.host() + ":" + named.group(1)) : server;
        }
    }
}
