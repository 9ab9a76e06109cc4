package dev.sluice.edge.follow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.edge.Records;
import dev.sluice.engine.Merge;
import dev.sluice.engine.View;
import dev.sluice.engine.saved.SavedList;
import dev.sluice.engine.saved.SavedView;
import dev.sluice.events.Source;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.effective.Attachments;
import dev.sluice.events.effective.DomainRecord;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.effective.Filter;
import dev.sluice.events.effective.Hold;
import dev.sluice.events.effective.MailboxRecord;
import dev.sluice.events.effective.SpamAction;
import dev.sluice.events.effective.Threshold;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.AttachmentRules;
import dev.sluice.events.settings.DiscardBlock;
import dev.sluice.events.settings.DiscardRules;
import dev.sluice.events.settings.FilterLevel;
import dev.sluice.events.settings.Quarantine;
import dev.sluice.events.settings.QuarantineRules;
import dev.sluice.events.topic.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class SnapshotFileTest {
    private static final Instant TIME = Instant.parse("2027-03-04T10:00:00Z");
    private static final List<EffectiveRecord> RECORDS = List.of(
            Records.domain(),
            domain(7, 1),
            domain(8, 1),
            Records.mailbox(5, "åsa"),
            MailboxRecord.plain(Address.parse("bob@example.com"), 6, 1, 4L),
            new MailboxRecord(1, Address.parse("cy@example.com"), 7, 1, null, null, Filter.DEFAULT, null, null, null),
            Records.block("192.0.2.7"),
            new EntryRecord(
                    1,
                    Source.TOLERANCE,
                    Scope.mailbox(5),
                    Kind.ALLOW,
                    Pattern.ofCanonical("192.0.2.0/24"),
                    "192.0.2.0/24",
                    null,
                    false),
            Records.block("*@*.shop.example"),
            Records.block("2001:db8::/32"),
            Records.entry(Kind.ALLOW, "åsa@shop.example", TIME.plusNanos(7)),
            new EntryRecord(
                    1,
                    Source.SPAMASSASSIN,
                    Scope.PROVIDER,
                    Kind.BLOCK,
                    Pattern.ofCanonical("@x.example"),
                    "@x.example",
                    null,
                    true));

    @TempDir
    Path folder;

    @Test
    void aSnapshotReadsBackWhole() throws IOException {
        assertHoldsAll(SnapshotFile.read(written(), size -> true));
    }

    @Test
    void aSnapshotOfVersionTwoIsStillRead() throws IOException {
        assertHoldsAll(SnapshotFile.read(Path.of("src/test/resources/golden/snapshot-2"), size -> true));
    }

    @Test
    void aSnapshotOfVersionTwoIsFollowedByAFreshReadSinceItMayLackNewerRules() throws IOException {
        Replica old = SnapshotFile.read(Path.of("src/test/resources/golden/snapshot-2"), size -> true);
        Path savedMeanwhile = folder.resolve("saved");
        SnapshotFile.write(savedMeanwhile, old.snapshot());

        assertThat(old.skipped.overflowed).isTrue();
        assertThat(SnapshotFile.read(savedMeanwhile, size -> true).skipped.overflowed)
                .isTrue();
        assertThat(SnapshotFile.read(written(), size -> true).skipped.overflowed)
                .isFalse();
    }

    @Test
    void discardRulesAndVerifiedEntriesAreKept() throws IOException {
        List<EffectiveRecord> records =
                new ArrayList<>(List.of(Records.verified("a@x.example", null), Records.verified("@x.example", TIME)));
        for (int id = 1; id <= 3; id++) {
            records.add(Merge.domain(
                    new Domain(id, id == 3 ? 2 : 1, new DomainName("d" + id + ".example"), null),
                    List.of(new DiscardBlock(Scope.account(1), new DiscardRules(BigDecimal.TEN, true)))));
        }
        Path file = folder.resolve("snapshot");
        SnapshotFile.write(file, new Snapshot("topic-id", 2, 41, TIME, Skipped.none(), saved(records)));
        assertThat(SnapshotFile.read(file, size -> true).view.records()).containsExactlyInAnyOrderElementsOf(records);
    }

    @Test
    void aMailboxKeepsItsGroupAndItsSettings() throws IOException {
        List<EffectiveRecord> mailboxes = List.of(
                new MailboxRecord(1, Address.parse("ann@example.com"), 5, 1, 0L, null, null, null, null, null),
                new MailboxRecord(
                        1,
                        Address.parse("di@example.com"),
                        8,
                        1,
                        null,
                        null,
                        null,
                        null,
                        null,
                        null,
                        null,
                        null,
                        true,
                        new Hold(QuarantineRules.DEFAULT, Scope.mailbox(8)),
                        new Attachments(new AttachmentRules(List.of("exe")), Scope.mailbox(8))),
                new MailboxRecord(
                        1, Address.parse("bob@example.com"), 6, 1, null, null, Filter.DEFAULT, null, null, null));
        Path file = folder.resolve("snapshot");
        SnapshotFile.write(file, new Snapshot("topic-id", 2, 41, TIME, Skipped.none(), saved(mailboxes)));
        assertThat(SnapshotFile.read(file, size -> true).view.records()).containsExactlyInAnyOrderElementsOf(mailboxes);
    }

    @Test
    void domainsThatShareSettingsKeepTheirOwnNamesAndIds() throws IOException {
        List<EffectiveRecord> domains = IntStream.range(0, 30)
                .<EffectiveRecord>mapToObj(n -> domain(n, n % 3))
                .toList();
        Path file = folder.resolve("snapshot");

        SnapshotFile.write(file, new Snapshot("topic-id", 2, 41, TIME, Skipped.none(), saved(domains)));

        assertThat(SnapshotFile.read(file, size -> true).view.records()).containsExactlyInAnyOrderElementsOf(domains);
    }

    @Test
    void aSnapshotOfManyBuffersReadsBackWhole() throws IOException {
        List<EffectiveRecord> many = IntStream.range(0, 10_000)
                .<EffectiveRecord>mapToObj(n -> Records.block("@s" + n + ".example"))
                .toList();
        Path file = folder.resolve("snapshot");
        SnapshotFile.write(file, new Snapshot("topic-id", 2, 41, TIME, Skipped.none(), saved(many)));

        assertThat(SnapshotFile.read(file, size -> true).view.records().collect(Collectors.toSet()))
                .isEqualTo(Set.copyOf(many));
        byte[] damaged = Files.readAllBytes(file);
        damaged[damaged.length - 9] ^= 1;
        Files.write(file, damaged);
        assertThatThrownBy(() -> SnapshotFile.read(file, size -> true)).hasMessageContaining("checksum");
    }

    @Test
    void everyChangedByteAndEveryCutIsNoticed() throws IOException {
        Path file = written();
        byte[] whole = Files.readAllBytes(file);
        for (int i = 0; i < whole.length; i++) {
            byte[] damaged = whole.clone();
            damaged[i] ^= 1;
            for (byte[] bytes : List.of(damaged, Arrays.copyOf(whole, i))) {
                Files.write(file, bytes);
                assertThatThrownBy(() -> SnapshotFile.read(file, size -> true)).isInstanceOf(IOException.class);
            }
        }
    }

    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aListWhoseRowLeadsBackToItselfIsRefused() throws IOException {
        SavedList list =
                new SavedList(Scope.PROVIDER, ByteBuffer.allocate(5).putInt(-5).array());
        Path file = folder.resolve("snapshot");
        SnapshotFile.write(
                file, new Snapshot("id", 2, 41, TIME, Skipped.none(), new SavedView(Stream.of(), Stream.of(list))));
        assertThatThrownBy(() -> SnapshotFile.read(file, size -> true)).hasMessage("a list's rows do not end");
    }

    @Test
    void aFalseLengthUnderARightChecksumIsRefusedBeforeMemoryIsTaken() throws IOException {
        assertThatThrownBy(() -> readWithFirstLength(Integer.MAX_VALUE))
                .hasMessageContaining("a value of 2147483647 bytes");
        assertThatThrownBy(() -> readWithFirstLength((int) Files.size(written())))
                .hasMessage("it ends in the middle of a record");
    }

    private void readWithFirstLength(int length) throws IOException {
        Path file = written();
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).putInt(Long.BYTES + Integer.BYTES, length);
        int end = bytes.capacity() - Integer.BYTES;
        CRC32C checksum = new CRC32C();
        checksum.update(bytes.array(), 0, end);
        SnapshotFile.read(
                Files.write(file, bytes.putInt(end, (int) checksum.getValue()).array()), size -> true);
    }

    @Test
    void aWriteThatFailsLeavesTheOldSnapshot() throws IOException {
        Path file = written();
        Stream<SavedList> failing = Stream.generate(() -> {
            throw new UncheckedIOException(new IOException("disk full"));
        });
        assertThatThrownBy(() -> SnapshotFile.write(
                        file, new Snapshot("other", 3, 99, TIME, Skipped.none(), new SavedView(Stream.of(), failing))))
                .hasMessageContaining("disk full");
        assertHoldsAll(SnapshotFile.read(file, size -> true));
    }

    @Test
    void aSkippedRecordAsksForARebuildOnlyOnceItIsReadable() {
        Skipped skipped = Skipped.none();
        skipped.add("domain:example.com", "{".getBytes(UTF_8));
        skipped.add("entry:nonsense", null);
        assertThat(skipped.mayBeReadableNow()).isFalse();
        skipped.add("domain:example.com", Json.write(Records.domain()).getBytes(UTF_8));
        assertThat(skipped.mayBeReadableNow()).isTrue();
        skipped.supersede("domain:example.com");
        assertThat(skipped.mayBeReadableNow()).isFalse();
    }

    private static DomainRecord domain(int id, int filteredByAccount) {
        return new DomainRecord(
                1,
                new DomainName("d" + id + ".example"),
                id,
                100 + id,
                Threshold.DEFAULT,
                new Filter(FilterLevel.OFF, Scope.account(filteredByAccount), Source.DOMAIN_SPAM),
                SpamAction.DEFAULT,
                Quarantine.DEFAULT);
    }

    private static SavedView saved(List<EffectiveRecord> records) {
        View view = new View();
        records.forEach(view::put);
        return view.save();
    }

    private Path written() throws IOException {
        Path file = folder.resolve("snapshot");
        SnapshotFile.write(
                file,
                new Snapshot(
                        "topic-id",
                        2,
                        41,
                        TIME,
                        new Skipped(Map.of("later", new byte[] {'{'}), false),
                        saved(RECORDS)));
        return file;
    }

    private static void assertHoldsAll(Replica replica) {
        assertThat(replica.view.records()).containsExactlyInAnyOrderElementsOf(RECORDS);
        assertThat(List.of(replica.topicId, replica.generation, replica.position, replica.syncedAt))
                .isEqualTo(List.of("topic-id", 2L, 41L, TIME));
        assertThat(replica.skipped.records).containsOnlyKeys("later");
    }
}
