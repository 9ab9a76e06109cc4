package dev.sluice.launcher.demo;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.message.DecisionRecord;
import dev.sluice.events.message.MessageFacts;
import dev.sluice.events.message.MessageIds;
import dev.sluice.events.message.MessageOutcome;
import dev.sluice.events.message.Via;
import dev.sluice.events.scope.Place;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.UUID;

/** Two weeks of invented mail to the demo's domain. A day's mail is always the same, so a second run adds no doubles. */
final class MadeUpMail {
    static final String NODE = "demo";
    static final String LABEL = "[made up] ";

    private static final int DAYS = 14;
    private static final int ON_A_WEEKDAY = 50;
    private static final int AT_THE_WEEKEND = 25;

    /** Each as often as it is listed. */
    private static final List<String> RECIPIENTS = List.of("ann", "ann", "info", "bob", "bob", "carla", "dev");

    private static final List<Sender> SENDERS = List.of(
            new Sender(
                    6,
                    "Maria Lind",
                    "maria@partner.example",
                    "198.51.100.10",
                    0,
                    2,
                    "Minutes of meeting %d",
                    "Re: Order %d"),
            new Sender(3, "Tom Okafor", "tom@client.example", "198.51.100.23", -1, 1.5, "Question about quote %d"),
            new Sender(
                    3,
                    "Build server",
                    "ci@builds.example",
                    "198.51.100.40",
                    0,
                    1,
                    "Build %d passed",
                    "Build %d failed"),
            new Sender(1, "Your bank", "statements@bank.example", "198.51.100.77", 3, 6, "Statement %d is ready"),
            new Sender(1, "Supplier", "orders@supplier.example", "198.51.100.91", 4, 7, "Your invoice %d"),
            new Sender(2, "The Shop", "news@shop.example", "192.0.2.7", 3, 5.5, "Catalogue %d is out"),
            new Sender(3, "Daily Deals", "offers@mail.deals.example", "192.0.2.50", 2.5, 5.2, "Only today: %d offers"),
            new Sender(2, "Accounts", "billing@pay.invoices-due.example", "192.0.2.99", 2, 9, "Overdue invoice %d"),
            new Sender(1, "Lucky You", "win@bigcasino.example", "192.0.2.130", 5, 14, "You have won %d free spins"),
            new Sender(2, "Pharmacy", "sales@pills.example", "192.0.2.200", 6, 18, "Größte Auswahl: %d Angebote"),
            new Sender(1, "SEO expert", "rank@seo.example", "203.0.113.9", 1, 6, "%d ways to be number one"));

    /** One message for one recipient. */
    record Message(
            UUID id, String recipient, String sender, String name, String client, BigDecimal score, String subject) {
        String headerFrom() {
            return name + " <" + sender + ">";
        }

        String queueId() {
            return "%010X".formatted(id.getLeastSignificantBits() & 0xff_ffff_ffffL);
        }

        /** With the edge node's decision on it. */
        DecisionRecord record(String mailbox, Place place, JsonNode decision) {
            String domain = sender.substring(sender.indexOf('@'));
            return new DecisionRecord(
                    DecisionRecord.SCHEMA,
                    id,
                    MessageIds.timeOf(id),
                    NODE,
                    Via.HTTP,
                    place,
                    recipient,
                    mailbox,
                    null,
                    new MessageFacts(
                            sender,
                            headerFrom(),
                            null,
                            List.of(sender),
                            client,
                            queueId(),
                            "<" + queueId() + domain + ">",
                            subject,
                            score,
                            null,
                            null,
                            List.of()),
                    false,
                    new MessageOutcome(
                            decision.path("verdict").asText(),
                            decision.at("/action/type").asText(),
                            decision.at("/action/text").textValue(),
                            decision.at("/action/to").textValue(),
                            decision.at("/action/notify").textValue(),
                            decision.at("/reason/rule").asText(),
                            decision.at("/reason/scope").textValue(),
                            decision.at("/reason/source").asText(),
                            decision.at("/reason/pattern").textValue()));
        }
    }

    /** One who writes with a certain share of the mail, and scores between two numbers of points. */
    private record Sender(
            int share, String name, String address, String client, double least, double most, List<String> subjects) {
        Sender(int share, String name, String address, String client, double least, double most, String... subjects) {
            this(share, name, address, client, least, most, List.of(subjects));
        }
    }

    private MadeUpMail() {}

    /** Oldest first. */
    static List<Message> until(Instant now) {
        List<Sender> byShare = SENDERS.stream()
                .flatMap(sender -> Collections.nCopies(sender.share(), sender).stream())
                .toList();
        LocalDate today = LocalDate.ofInstant(now, ZoneOffset.UTC);
        return today.minusDays(DAYS)
                .datesUntil(today.plusDays(1))
                .flatMap(day -> of(day, byShare).stream())
                .filter(message -> MessageIds.timeOf(message.id()).isBefore(now))
                .sorted(Comparator.comparing(message -> MessageIds.timeOf(message.id())))
                .toList();
    }

    private static List<Message> of(LocalDate day, List<Sender> senders) {
        SplittableRandom random = new SplittableRandom(day.toEpochDay());
        boolean weekend = day.getDayOfWeek().compareTo(DayOfWeek.SATURDAY) >= 0;
        List<Message> messages = new ArrayList<>();
        for (int left = (weekend ? AT_THE_WEEKEND : ON_A_WEEKDAY) + random.nextInt(15); left > 0; left--) {
            Sender sender = pick(senders, random);
            Instant time = day.atStartOfDay()
                    .toInstant(ZoneOffset.UTC)
                    .plusMillis(random.nextLong(Duration.ofDays(1).toMillis()));
            messages.add(new Message(
                    MessageIds.of(time, 0, random.nextLong()),
                    pick(RECIPIENTS, random) + "@example.com",
                    sender.address(),
                    sender.name(),
                    sender.client(),
                    BigDecimal.valueOf(Math.round(10 * random.nextDouble(sender.least(), sender.most())), 1),
                    LABEL + pick(sender.subjects(), random).formatted(random.nextInt(100, 1000))));
        }
        return messages;
    }

    private static <T> T pick(List<T> choices, SplittableRandom random) {
        return choices.get(random.nextInt(choices.size()));
    }
}
