package dev.sluice.edge.scanner;

import dev.sluice.edge.net.HostPort;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.AddressText;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;

/** Scores messages. Any failure is an {@link IOException}, and the mail must wait. */
public interface Scanner {
    /** {@code mailbox} is the one whose preferences apply. */
    Scan scan(Path message, Arrival arrival, String mailbox) throws IOException;

    /** From {@code spamd://HOST:PORT} or {@code rspamd://HOST:PORT}. Its scores are multiplied by the scale. */
    static Scanner at(String url, Optional<BigDecimal> scale, Duration timeout) {
        String[] parts = Typed.strip(url).replaceFirst("/$", "").split("://", 2);
        if (scale.isPresent() && scale.get().signum() <= 0) {
            throw new InvalidValue("the scanner's scale must be above 0");
        }
        return switch (parts.length == 2 ? parts[0].toLowerCase(Locale.ROOT) : "") {
            case "spamd" -> new Spamd(HostPort.parse(parts[1]), scale.orElse(BigDecimal.ONE), timeout);
            case "rspamd" -> new Rspamd(HostPort.parse(parts[1]), scale.orElse(Rspamd.SCALE), timeout);
            default ->
                throw new InvalidValue(AddressText.shown(url)
                        + " is not a scanner: write spamd://127.0.0.1:783 or rspamd://127.0.0.1:11333");
        };
    }
}
