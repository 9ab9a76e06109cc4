package dev.sluice.engine;

import dev.sluice.engine.sender.Origin;
import dev.sluice.engine.sender.SenderForm;
import dev.sluice.events.InvalidValue;
import java.math.BigDecimal;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one message for one recipient. Text that does not parse is matched as far as it goes.
 *
 * @param sender the envelope sender
 * @param headerFrom the From header's value
 * @param score in SpamAssassin's points
 * @param spf a result such as {@code pass} or {@code fail}, and so is {@code dmarc}
 */
public record Mail(
        String recipient,
        @Nullable String sender,
        @Nullable String headerFrom,
        @Nullable String clientIp,
        @Nullable BigDecimal score,
        @Nullable String spf,
        @Nullable String dmarc) {
    public Mail {
        if (recipient == null) {
            throw new InvalidValue("recipient is missing: give the address that the message is for");
        }
    }

    /** Mail as it is known before its content arrives. */
    public static Mail ofEnvelope(String recipient, @Nullable String sender, @Nullable String clientIp) {
        return new Mail(recipient, sender, null, clientIp, null, null, null);
    }

    /** The canonical patterns of all address, domain and single-IP entries that could match. Wildcards and ranges can too. */
    public Set<String> exactPatterns() {
        Set<String> patterns = new LinkedHashSet<>();
        Origin origin = origin();
        for (SenderForm form : origin.senders()) {
            patterns.add(form.address());
            patterns.add(form.atDomain());
        }
        if (origin.client() != null) {
            patterns.add(origin.client().canonical());
        }
        patterns.removeIf(pattern -> pattern.isEmpty() || pattern.chars().anyMatch(Character::isISOControl));
        return patterns;
    }

    Origin origin() {
        return Origin.of(sender, headerFrom, clientIp, spf, dmarc);
    }
}
