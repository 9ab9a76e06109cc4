package dev.sluice.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.scope.Scope;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BundleTest {
    @Test
    void runsKeepEveryRecordWithItsOrderAndItsColumns() {
        Random random = new Random(1);
        int bundles = 0;
        for (int round = 0; round < 200; round++) {
            List<OutboxRecord> records = someRuns(random);
            List<OutboxRecord> readBack = new ArrayList<>();
            for (List<OutboxRecord> run : Bundle.runs(records)) {
                bundles += Bundle.suits(run) ? 1 : 0;
                readBack.addAll(Bundle.suits(run) ? throughARow(run) : run);
            }
            assertThat(readBack).isEqualTo(records);
        }
        assertThat(bundles).isGreaterThan(100);
    }

    @Test
    void recordsThatOvertakeKeepRowsOfTheirOwn() {
        OutboxRecord small = new OutboxRecord("t", 0, "k", "v", Map.of(), Scope.domain(1), true);

        assertThat(Bundle.runs(Collections.nCopies(500, small))).singleElement().matches(run -> !Bundle.suits(run));
    }

    private static List<OutboxRecord> throughARow(List<OutboxRecord> run) {
        OutboxRecord first = run.get(0);
        return Bundle.unpack(Bundle.pack(run)).stream()
                .map(each -> new OutboxRecord(
                        first.topic(),
                        first.partition(),
                        each.key(),
                        each.value(),
                        first.headers(),
                        first.lane(),
                        false))
                .toList();
    }

    private static List<OutboxRecord> someRuns(Random random) {
        String[] values = {null, "", "{\"note\":\"gr\u00fc\u00df \ud83d\ude00\"}"};
        List<OutboxRecord> records = new ArrayList<>();
        for (int runs = random.nextInt(8); runs > 0; runs--) {
            // Each differs from the plain one in at most one column.
            int odd = random.nextInt(7);
            for (int left = random.nextInt(100); left > 0; left--) {
                records.add(new OutboxRecord(
                        odd == 0 ? "other" : "topic",
                        odd == 1 ? 5 : 0,
                        "k\u00e9y" + records.size(),
                        values[random.nextInt(values.length)],
                        odd == 2 ? Map.of("at", "1") : Map.of(),
                        odd == 3 ? Scope.domain(1) : null,
                        odd == 4));
            }
        }
        return records;
    }
}
