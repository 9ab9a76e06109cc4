package dev.sluice.edge.follow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.edge.Records;
import dev.sluice.engine.View;
import dev.sluice.engine.saved.SavedEntry;
import dev.sluice.engine.saved.SavedView;
import dev.sluice.events.Source;
import dev.sluice.events.address.Address;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.effective.Filter;
import dev.sluice.events.effective.MailboxRecord;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.topic.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SnapshotFileTest {
    private static final Instant TIME = Instant.parse("2027-03-04T10:00:00Z");
    private static final List<EffectiveRecord> RECORDS = List.of(
            Records.domain(),
            Records.mailbox(5, "åsa"),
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
        assertHoldsAll(SnapshotFile.read(written()));
    }

    @Test
    void aSnapshotOfVersionOneIsStillRead() throws IOException {
        assertHoldsAll(SnapshotFile.read(Path.of("src/test/resources/golden/snapshot-1")));
    }

    @Test
    void aMailboxKeepsItsGroupAndItsSettings() throws IOException {
        List<EffectiveRecord> mailboxes = List.of(
                new MailboxRecord(1, Address.parse("ann@example.com"), 5, 1, 0L, null, null, null, null, null),
                new MailboxRecord(
                        1, Address.parse("bob@example.com"), 6, 1, null, null, Filter.DEFAULT, null, null, null));
        Path file = folder.resolve("snapshot");
        SnapshotFile.write(file, new Snapshot("topic-id", 2, 41, TIME, Skipped.none(), saved(mailboxes)));
        assertThat(SnapshotFile.read(file).view.records()).containsExactlyInAnyOrderElementsOf(mailboxes);
    }

    @Test
    void aLaterSnapshotHasWhatChangedSinceTheLast() {
        View view = new View();
        view.put(Records.block("@first.example"));
        SavedView earlier = view.save();
        view.put(Records.block("@second.example"));
        assertThat(view.save().entries()).hasSize(2);
        view.remove(Records.block("@first.example").key());
        assertThat(view.save().entries().map(SavedEntry::canonical)).containsExactly("@second.example");
        assertThat(earlier.entries().map(SavedEntry::canonical)).containsExactly("@first.example");
    }

    @Test
    void aSnapshotThatIsLargerThanOneMappingReadsBackWhole() throws IOException {
        List<EffectiveRecord> many = IntStream.range(0, 500)
                .<EffectiveRecord>mapToObj(n -> Records.block("@s" + n + ".example"))
                .toList();
        Path file = folder.resolve("snapshot");
        SnapshotFile.write(file, new Snapshot("topic-id", 2, 41, TIME, Skipped.none(), saved(many)));
        for (int window = 200; window < 230; window++) {
            assertThat(SnapshotFile.read(file, window).view.records().collect(Collectors.toSet()))
                    .isEqualTo(Set.copyOf(many));
        }
        byte[] damaged = Files.readAllBytes(file);
        damaged[damaged.length - 9] ^= 1;
        Files.write(file, damaged);
        assertThatThrownBy(() -> SnapshotFile.read(file, 200)).hasMessageContaining("checksum");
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
                assertThatThrownBy(() -> SnapshotFile.read(file)).isInstanceOf(IOException.class);
            }
        }
    }

    @Test
    void aWriteThatFailsLeavesTheOldSnapshot() throws IOException {
        Path file = written();
        Stream<SavedEntry> failing = Stream.generate(() -> {
            throw new UncheckedIOException(new IOException("disk full"));
        });
        assertThatThrownBy(() -> SnapshotFile.write(
                        file, new Snapshot("other", 3, 99, TIME, Skipped.none(), new SavedView(List.of(), failing))))
                .hasMessageContaining("disk full");
        assertHoldsAll(SnapshotFile.read(file));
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
