package dev.sluice.trace.quarantine;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.message.DecisionRecord;
import dev.sluice.events.message.MailText;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.Limits;
import dev.sluice.kit.Workers;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Sql;
import dev.sluice.mail.quarantine.Handover;
import dev.sluice.trace.store.Deletions;
import dev.sluice.trace.store.MessageStore;
import dev.sluice.trace.store.Retention;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Stores what an edge node hands in. A repeat stores nothing, and an account's quota never refuses it. */
@Singleton
class Intake {
    private static final String INSERT = MessageStore.insertInto(
            "held",
            List.of(
                    "state text",
                    "size bigint",
                    "charge bigint",
                    "expires_at text[]::timestamptz",
                    "body_day text[]::date",
                    "body text[]::uuid",
                    "fingerprint text[]::uuid",
                    "release_level text",
                    "envelope text",
                    "attachments text",
                    "digest_at text[]::timestamptz",
                    "digest_to text"));
    private static final int LONGEST_HEAD = 8 << 20;
    /** About what a copy's row and indexes take. */
    private static final int ROW_BYTES = 1000;

    private final Database database;
    private final BodyStore bodies;
    private final MessageStore log;
    private final Deletions deletions;
    private final QuarantineSettings settings;
    private final Limits limits;
    private final Counter taken;

    private record Opened(Handover handover, InputStream message, long compressedSize) {}

    Intake(
            Database database,
            BodyStore bodies,
            MessageStore log,
            Deletions deletions,
            QuarantineSettings settings,
            Limits limits,
            MeterRegistry metrics) {
        this.database = database;
        this.bodies = bodies;
        this.log = log;
        this.deletions = deletions;
        this.settings = settings;
        this.limits = limits;
        this.taken = metrics.counter("sluice.quarantine.stored");
    }

    Uni<Void> store(Path file) {
        return Workers.run(() -> new BufferedInputStream(Files.newInputStream(file)))
                .chain(in -> Workers.run(() -> open(in, Files.size(file)))
                        .chain(this::store)
                        .eventually(() -> Workers.run(() -> {
                            in.close();
                            return file;
                        })));
    }

    private static Opened open(InputStream in, long size) throws IOException {
        ByteArrayOutputStream head = new ByteArrayOutputStream();
        for (int b = in.read(); b != '\n'; b = in.read()) {
            if (b < 0 || head.size() == LONGEST_HEAD) {
                throw new InvalidValue("the body does not start with a line of JSON");
            }
            head.write(b);
        }
        return new Opened(Json.read(head.toByteArray(), Handover.class), in, size - head.size() - 1);
    }

    private Uni<Void> store(Opened opened) {
        // In the order of their accounts, whose rows of usage each insert locks.
        List<Handover.Copy> copies = opened.handover().copies().stream()
                .sorted(Comparator.comparing(Intake::accountOf))
                .toList();
        List<DecisionRecord> records =
                copies.stream().map(Handover.Copy::record).toList();
        Instant now = Instant.now();
        BodyStore.Key body = new BodyStore.Key(
                Retention.dayOf(copies.stream()
                        .map(copy -> expiry(copy, now))
                        .max(Comparator.naturalOrder())
                        .orElse(now)),
                opened.handover().id());
        Object[] columns = Stream.concat(
                        MessageStore.columnsOf(records).stream(), ownColumns(opened, copies, body, now).stream())
                .toArray();
        // The records first, so that an item always has one for its feedback.
        return log.storing(opened.handover().logged() ? records : List.of())
                .get()
                .chain(() -> bodies.prepare(body.day()))
                .chain(() -> database.transaction(tx -> deletions
                        .holdOff(tx)
                        .chain(() -> tx.update(INSERT, columns))
                        .call(stored ->
                                stored == 0 ? Uni.createFrom().voidItem() : bodies.store(tx, body, opened.message()))))
                .invoke(stored -> taken.increment(stored))
                .replaceWithVoid();
    }

    private List<Object> ownColumns(Opened opened, List<Handover.Copy> copies, BodyStore.Key body, Instant now) {
        Map<Long, Long> sharers =
                copies.stream().collect(Collectors.groupingBy(Intake::accountOf, Collectors.counting()));
        String attachments = opened.handover().attachments().isEmpty()
                ? null
                : opened.handover().attachments().stream()
                        .map(name -> MailText.line(name, 400))
                        .filter(Objects::nonNull)
                        .collect(Collectors.joining("\n"));
        return List.of(
                Sql.texts(copies, copy -> copy.discarded() ? "discarded" : "held"),
                Sql.numbers(copies, copy -> opened.handover().size()),
                Sql.numbers(
                        copies,
                        copy -> ROW_BYTES + opened.compressedSize() / sharers.getOrDefault(accountOf(copy), 1L)),
                Sql.texts(copies, copy -> expiry(copy, now)),
                Sql.texts(copies, copy -> body.day()),
                Sql.texts(copies, copy -> body.id()),
                Sql.texts(copies, Handover.Copy::fingerprint),
                Sql.texts(copies, copy -> copy.releaseLevel().spelling()),
                Sql.texts(copies, copy -> Json.write(copy.envelope())),
                Sql.texts(copies, copy -> attachments),
                Sql.texts(
                        copies,
                        copy -> copy.digestTo() == null
                                ? null
                                : Digests.nextTime(copy.digest(), now, settings.digestTime(), settings.timeZone())),
                Sql.texts(copies, copy -> MailText.line(copy.digestTo(), 600)));
    }

    /** From now and not from its arrival, so that no outage makes mail expire unseen. */
    private Instant expiry(Handover.Copy copy, Instant now) {
        return now.plus(Duration.ofDays(Math.max(1, Math.min(copy.days(), limits.quarantineDays()))));
    }

    private static long accountOf(Handover.Copy copy) {
        return Objects.requireNonNull(copy.record().place().accountId());
    }
}
