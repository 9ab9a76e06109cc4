package dev.sluice.engine;

import dev.sluice.engine.sender.Origin;
import dev.sluice.engine.sender.SenderForm;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.message.MailText;
import java.math.BigDecimal;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one message for one recipient. Text that does not parse is matched as far as it goes.
 *
 * @param recipient the address that the sender wrote
 * @param sender the envelope sender
 * @param headerFrom the From header's value
 * @param score in SpamAssassin's points
 * @param spf a result such as {@code pass} or {@code fail}, and so is {@code dmarc}
 * @param deliveredTo the real recipient, after the mail server has expanded its aliases. Without it, the answer is
 *     the policy of {@code recipient} alone, with none of the content filter's rules for lists and forwarding
 * @param virus the name of one that was found
 * @param attachments their names and media types
 */
public record Mail(
        String recipient,
        @Nullable String sender,
        @Nullable String headerFrom,
        @Nullable String clientIp,
        @Nullable BigDecimal score,
        @Nullable String spf,
        @Nullable String dmarc,
        @Nullable String deliveredTo,
        @Nullable ForcedAction forced,
        @Nullable String virus,
        @Nullable List<String> attachments) {
    public Mail {
        if (recipient == null) {
            throw new InvalidValue("recipient is missing: give the address that the message is for");
        }
        deliveredTo = deliveredTo == null || deliveredTo.isBlank() ? null : deliveredTo;
        virus = MailText.line(virus, 200);
        attachments = attachments == null
                ? null
                : attachments.stream().filter(Objects::nonNull).toList();
    }

    /** Mail in which nothing has looked for a virus or for attachments. */
    public Mail(
            String recipient,
            @Nullable String sender,
            @Nullable String headerFrom,
            @Nullable String clientIp,
            @Nullable BigDecimal score,
            @Nullable String spf,
            @Nullable String dmarc,
            @Nullable String deliveredTo,
            @Nullable ForcedAction forced) {
        this(recipient, sender, headerFrom, clientIp, score, spf, dmarc, deliveredTo, forced, null, null);
    }

    /** The same copy, with what was found in it. */
    public Mail containing(@Nullable String foundVirus, @Nullable List<String> foundAttachments) {
        return new Mail(
                recipient,
                sender,
                headerFrom,
                clientIp,
                score,
                spf,
                dmarc,
                deliveredTo,
                forced,
                foundVirus,
                foundAttachments);
    }

    /** Mail that no alias has led elsewhere, and on which the scanner forces nothing. */
    public Mail(
            String recipient,
            @Nullable String sender,
            @Nullable String headerFrom,
            @Nullable String clientIp,
            @Nullable BigDecimal score,
            @Nullable String spf,
            @Nullable String dmarc) {
        this(recipient, sender, headerFrom, clientIp, score, spf, dmarc, null, null);
    }

    /** Mail as it is known before its content arrives. */
    public static Mail ofEnvelope(String recipient, @Nullable String sender, @Nullable String clientIp) {
        return new Mail(recipient, sender, null, clientIp, null, null, null);
    }

    /** Another copy of the same message. */
    public Mail to(String written, @Nullable String real) {
        return new Mail(written, sender, headerFrom, clientIp, score, spf, dmarc, real, forced, virus, attachments);
    }

    /** The same mail at a time when SPF cannot be known yet, with the benefit of the doubt for its envelope sender. */
    public Mail beforeChecks() {
        return new Mail(
                recipient, sender, headerFrom, clientIp, score, "pass", null, deliveredTo, forced, virus, attachments);
    }

    /** The canonical patterns of all address, domain and single-IP entries that could match. Wildcards and ranges can too. */
    public Set<String> exactPatterns() {
        Set<String> patterns = new LinkedHashSet<>();
        Origin origin = ParsedMail.of(this).origin();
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
}
