package dev.sluice.edge.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UnsentTest {
    private static final long LIMIT = 1 << 20;
    private static final Duration NO_WAIT = Duration.ofMillis(1);

    private final Counter dropped = new SimpleMeterRegistry().counter("dropped");

    @TempDir
    Path folder;

    @Test
    void recordsStayUntilTheyAreTakenAndThenLeaveNothingOnDisk() throws Exception {
        try (Unsent unsent = open()) {
            unsent.append(numbered(0, 500));
            assertThat(unsent.oldest(NO_WAIT).orElseThrow().entries()).isNotEmpty();
        }
        try (Unsent unsent = open()) {
            unsent.append(numbered(500, 600));

            assertThat(takeAll(unsent)).isEqualTo(numbers(0, 600));
            assertThat(unsent.bytes()).isZero();
        }
        assertThat(folder).isEmptyDirectory();
        assertThat(dropped.count()).isZero();
    }

    @Test
    void pastItsLimitItDropsTheOldestAndCountsEach() throws Exception {
        try (Unsent unsent = open()) {
            unsent.append(numbered(0, 10));
            Unsent.Batch inFlight = unsent.oldest(NO_WAIT).orElseThrow();
            unsent.append(numbered(10, 10_000));
            unsent.taken(inFlight);

            assertThat(FileUtils.sizeOfDirectory(folder.toFile())).isBetween(LIMIT * 9 / 10, LIMIT);
            assertThat(dropped.count()).isPositive();
            assertThat(takeAll(unsent)).isEqualTo(numbers((int) dropped.count(), 10_000));
        }
    }

    @Test
    void aRecordThatACrashToreCostsNoOther() throws Exception {
        try (Unsent unsent = open()) {
            unsent.append(numbered(0, 5));
        }
        Path file = folder.toFile().listFiles()[0].toPath();
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) - 3));

        try (Unsent unsent = open()) {
            unsent.append(numbered(5, 7));

            assertThat(takeAll(unsent)).containsExactly(0L, 1L, 2L, 3L, 5L, 6L);
            assertThat(dropped.count()).isOne();
        }
    }

    @Test
    void whatTheDiskRefusesIsCountedAndLaterRecordsAreKept() throws Exception {
        try (Unsent unsent = open()) {
            Files.delete(folder);
            assertThatThrownBy(() -> unsent.append(numbered(0, 3))).isInstanceOf(IOException.class);
            Files.createDirectory(folder);
            unsent.append(numbered(3, 4));

            assertThat(takeAll(unsent)).containsExactly(3L);
            assertThat(dropped.count()).isEqualTo(3);
        }
    }

    private Unsent open() throws IOException {
        return new Unsent(folder, LIMIT, dropped);
    }

    private static List<Long> numbers(int from, int to) {
        return LongStream.range(from, to).boxed().toList();
    }

    private static List<Unsent.Entry> numbered(int from, int to) {
        return numbers(from, to).stream()
                .map(n -> new Unsent.Entry(n, text(n).getBytes(UTF_8)))
                .toList();
    }

    private static String text(long number) {
        return (number + " ").repeat(100);
    }

    private static List<Long> takeAll(Unsent unsent) throws Exception {
        List<Long> taken = new ArrayList<>();
        while (unsent.bytes() > 0) {
            Unsent.Batch batch = unsent.oldest(NO_WAIT).orElseThrow();
            for (Unsent.Entry entry : batch.entries()) {
                assertThat(new String(entry.json(), UTF_8)).isEqualTo(text(entry.domainId()));
                taken.add(entry.domainId());
            }
            unsent.taken(batch);
        }
        return taken;
    }
}
