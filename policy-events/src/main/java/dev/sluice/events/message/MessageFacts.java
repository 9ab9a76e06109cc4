package dev.sluice.events.message;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is recorded of a message itself. Whatever it is given, it holds only text that can be stored.
 *
 * @param headerFrom decoded, to show
 * @param rawHeaderFrom as the decision read it; absent where that is {@code headerFrom}
 * @param senders each form of the header From's addresses, and then of the envelope sender, that entries are tried on
 * @param symbols the scanner's rules that matched
 */
public record MessageFacts(
        @Nullable String sender,
        @Nullable String headerFrom,
        @Nullable String rawHeaderFrom,
        List<String> senders,
        @Nullable String clientIp,
        @Nullable String queueId,
        @Nullable String messageId,
        @Nullable String subject,
        @Nullable BigDecimal score,
        @Nullable String spf,
        @Nullable String dmarc,
        List<String> symbols) {
    public static final int LONGEST_ADDRESS = 400;
    public static final int LONGEST_LINE = 400;
    public static final int LONGEST_RAW_FROM = 1000;
    public static final int LONGEST_WORD = 64;
    private static final int MOST_SENDERS = 8;
    private static final int MOST_SYMBOLS = 50;
    private static final int DECIMALS = 20;
    private static final BigDecimal HIGHEST_SCORE = BigDecimal.valueOf(1_000_000);

    public MessageFacts {
        sender = sender == null ? null : MailText.ends(sender, LONGEST_ADDRESS);
        headerFrom = headerFrom == null ? null : MailText.line(MailText.ends(headerFrom, LONGEST_LINE), LONGEST_LINE);
        String raw = MailText.ends(requireNonNullElse(rawHeaderFrom, ""), LONGEST_RAW_FROM);
        rawHeaderFrom = raw.isEmpty() || raw.equals(headerFrom) ? null : raw;
        senders = lines(senders, MOST_SENDERS, LONGEST_ADDRESS);
        clientIp = MailText.line(clientIp, LONGEST_WORD);
        queueId = MailText.line(queueId, LONGEST_WORD);
        messageId = messageId == null ? null : MailText.line(MailText.messageId(messageId), LONGEST_LINE);
        subject = MailText.line(subject, LONGEST_LINE);
        score = score == null ? null : bounded(score);
        spf = MailText.line(spf, LONGEST_WORD);
        dmarc = MailText.line(dmarc, LONGEST_WORD);
        symbols = lines(symbols, MOST_SYMBOLS, LONGEST_WORD);
    }

    private static List<String> lines(@Nullable List<String> texts, int most, int longest) {
        if (texts == null || texts.isEmpty()) {
            return List.of();
        }
        List<String> lines = new ArrayList<>();
        for (String text : texts) {
            String line = text == null ? null : MailText.line(MailText.ends(text, longest), longest);
            if (line != null && lines.size() < most && !lines.contains(line)) {
                lines.add(line);
            }
        }
        return List.copyOf(lines);
    }

    /** Written out, 1e999999999 would fill the heap. No threshold lies in what is cut off. */
    private static BigDecimal bounded(BigDecimal score) {
        if (score.signum() == 0 || (long) score.precision() - score.scale() < -DECIMALS) {
            return BigDecimal.ZERO;
        }
        BigDecimal held = score.min(HIGHEST_SCORE).max(HIGHEST_SCORE.negate());
        return held.setScale(Math.max(0, Math.min(held.scale(), DECIMALS)), RoundingMode.HALF_EVEN);
    }
}
