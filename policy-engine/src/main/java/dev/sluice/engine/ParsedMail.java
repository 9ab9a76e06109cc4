package dev.sluice.engine;

import dev.sluice.engine.sender.Origin;
import dev.sluice.engine.sender.Senders;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link Mail} whose senders are parsed once, however many recipients and scans it is decided for. */
public final class ParsedMail {
    private final Mail mail;
    private final Senders senders;
    private final Origin origin;

    private ParsedMail(Mail mail, Senders senders, Origin origin) {
        this.mail = mail;
        this.senders = senders;
        this.origin = origin;
    }

    public static ParsedMail of(Mail mail) {
        Senders senders = Senders.parse(mail.sender(), mail.headerFrom(), mail.clientIp());
        return new ParsedMail(mail, senders, senders.checked(mail.spf(), mail.dmarc()));
    }

    /** Another copy of the same message. */
    public ParsedMail to(String recipient, String deliveredTo) {
        return new ParsedMail(mail.to(recipient, deliveredTo), senders, origin);
    }

    /** The same copy with the result of another scan. */
    public ParsedMail scanned(
            @Nullable BigDecimal score, @Nullable String spf, @Nullable String dmarc, @Nullable ForcedAction forced) {
        Mail scanned = new Mail(
                mail.recipient(),
                mail.sender(),
                mail.headerFrom(),
                mail.clientIp(),
                score,
                spf,
                dmarc,
                mail.deliveredTo(),
                forced,
                mail.virus(),
                mail.attachments());
        return new ParsedMail(scanned, senders, senders.checked(spf, dmarc));
    }

    /** The same copy, with what was found in it. */
    public ParsedMail containing(@Nullable String virus, @Nullable List<String> attachments) {
        return new ParsedMail(mail.containing(virus, attachments), senders, origin);
    }

    public Mail mail() {
        return mail;
    }

    Origin origin() {
        return origin;
    }
}
