package dev.sluice.edge;

import dev.sluice.engine.Merge;
import dev.sluice.events.Source;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.address.LocalPart;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.directory.MailboxType;
import dev.sluice.events.directory.UserType;
import dev.sluice.events.effective.DomainRecord;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.effective.MailboxRecord;
import dev.sluice.events.effective.ViewComplete;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.settings.SettingsBlock;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Topic;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Effective records of example.com, as the projection would write them. */
public final class Records {
    public static final Domain EXAMPLE = new Domain(3, 12, DomainName.parse("example.com"), null);
    public static final String ANN = "ann@example.com";

    private Records() {}

    public static DomainRecord domain() {
        return Merge.domain(EXAMPLE, List.of());
    }

    public static MailboxRecord mailbox(long id, String name, SettingsBlock... blocks) {
        return Merge.mailbox(
                new Mailbox(id, EXAMPLE.id(), null, LocalPart.parse(name), UserType.USER, MailboxType.STANDARD, null),
                EXAMPLE.name(),
                List.of(blocks));
    }

    public static EntryRecord block(String pattern) {
        return entry(Kind.BLOCK, pattern, null);
    }

    public static EntryRecord entry(Kind kind, String pattern, @Nullable Instant expiresAt) {
        return new EntryRecord(
                1, Source.DOMAIN_SPAM, EXAMPLE.scope(), kind, Pattern.ofCanonical(pattern), pattern, expiresAt, false);
    }

    public static EntryRecord verified(String pattern, @Nullable Instant expiresAt) {
        return new EntryRecord(
                1,
                Source.DOMAIN_SPAM,
                EXAMPLE.scope(),
                Kind.ALLOW,
                Pattern.ofCanonical(pattern),
                pattern,
                null,
                false,
                new EntryRecord.Verified(expiresAt));
    }

    public static ViewComplete complete(long generation) {
        return new ViewComplete(1, generation);
    }

    public static void publish(Deployment deployment, EffectiveRecord... records) {
        deployment
                .topic(Topics.EFFECTIVE)
                .send(Stream.of(records)
                        .map(record -> new Topic.Entry(0, record.key(), Json.write(record)))
                        .toList());
    }
}
