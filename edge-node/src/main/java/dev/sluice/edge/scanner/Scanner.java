package dev.sluice.edge.scanner;

import dev.sluice.edge.settings.LearnSettings;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.AddressText;
import dev.sluice.mail.message.RawMessage;
import dev.sluice.mail.net.HostPort;
import dev.sluice.mail.saved.SavedFacts;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Scores messages. Any failure is an {@link IOException}, and the mail must wait. */
public interface Scanner {
    Scan scan(ScanRequest request, Duration limit) throws IOException;

    /** Fails unless it answers. It scans nothing. */
    void ping(Duration limit) throws IOException;

    /** Teaches its Bayes store, which is that of the mailbox where the scanner keeps one for each. */
    void learn(RawMessage message, boolean spam, String mailbox, LearnSettings settings, Duration limit)
            throws IOException;

    /** Those of a mailbox's preferences that change the scan. Mailboxes that agree on them can share one. */
    Map<String, String> changesScan(Map<String, String> preferences);

    /** Whether it can condemn a message whatever the score. */
    boolean canForce();

    /** From {@code spamd://HOST:PORT} or {@code rspamd://HOST:PORT}. Its scores are multiplied by the scale. */
    static Scanner at(String url, Optional<BigDecimal> scale) {
        String[] parts = Typed.strip(url).replaceFirst("/$", "").split("://", 2);
        if (scale.isPresent() && scale.get().signum() <= 0) {
            throw new InvalidValue("the scanner's scale must be above 0");
        }
        return switch (parts.length == 2 ? parts[0].toLowerCase(Locale.ROOT) : "") {
            case "spamd" -> new Spamd(HostPort.parse(parts[1]), scale.orElse(BigDecimal.ONE));
            case "rspamd" -> new Rspamd(HostPort.parse(parts[1]), scale.orElse(SavedFacts.RSPAMD_SCALE));
            default ->
                throw new InvalidValue(AddressText.shown(url)
                        + " is not a scanner: write spamd://127.0.0.1:783 or rspamd://127.0.0.1:11333");
        };
    }
}
