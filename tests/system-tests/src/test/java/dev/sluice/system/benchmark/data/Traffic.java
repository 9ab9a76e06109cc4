package dev.sluice.system.benchmark.data;

import dev.sluice.events.message.DecisionRecord;
import dev.sluice.events.message.MessageFacts;
import dev.sluice.events.message.MessageIds;
import dev.sluice.events.message.MessageOutcome;
import dev.sluice.events.message.Via;
import dev.sluice.events.scope.Place;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;

/**
 * Made-up records of the message log, over thirty days, to the mailboxes that it is given. Three in ten are spam, from
 * domains that seldom write twice. The rest come from 5,000 senders, half of them through a mailing service.
 */
public final class Traffic {
    public static final int SENDERS = 5000;

    private static final Duration SPAN = Duration.ofDays(29);
    private static final List<String> SYMBOLS =
            List.of("DKIM_SIGNED", "DKIM_VALID", "HTML_MESSAGE", "SPF_HELO_NONE", "SPF_PASS", "BAYES_50");

    private final Random random = new Random(1);
    private final List<Map.Entry<String, Place>> mailboxes;
    private final Instant start = Instant.now().minus(SPAN);
    private long made;

    public Traffic(Map<String, Place> mailboxes) {
        this.mailboxes = List.copyOf(mailboxes.entrySet());
    }

    /** Ten senders share a domain. */
    public static String sender(int number) {
        return "sender" + number + "@shop" + number / 10 + ".example";
    }

    /** The next record, at a share of the thirty days from 0 to 1. */
    public DecisionRecord next(double when) {
        UUID id = MessageIds.of(start.plusMillis((long) (when * SPAN.toMillis())), 0, ++made);
        Map.Entry<String, Place> to = mailboxes.get(random.nextInt(mailboxes.size()));
        boolean spam = random.nextInt(10) < 3;
        String from = spam ? "sales@spam" + random.nextInt(100_000) + ".example" : sender(random.nextInt(SENDERS));
        String envelope = spam || random.nextBoolean()
                ? from
                : "bounce-" + made + "@mail.service" + random.nextInt(20) + ".example";
        String queueId = "%011X".formatted(random.nextLong() >>> 20);
        return new DecisionRecord(
                DecisionRecord.SCHEMA,
                id,
                MessageIds.timeOf(id),
                "mx1",
                Via.FILTER,
                to.getValue(),
                to.getKey(),
                to.getKey(),
                null,
                new MessageFacts(
                        envelope,
                        "The Shop <" + from + ">",
                        null,
                        List.of(from, envelope),
                        "198.51.100." + random.nextInt(256),
                        queueId,
                        "<" + new UUID(random.nextLong(), random.nextLong()) + from.substring(from.indexOf('@')) + ">",
                        "Your order " + random.nextInt(1_000_000) + " is on its way to you",
                        BigDecimal.valueOf(spam ? 57 + random.nextInt(100) : random.nextInt(44), 1),
                        "pass",
                        "pass",
                        SYMBOLS),
                false,
                new MessageOutcome(
                        spam ? "spam" : "clean",
                        spam ? "to_folder" : "deliver",
                        null,
                        null,
                        null,
                        "score",
                        "provider",
                        "default",
                        null));
    }
}
