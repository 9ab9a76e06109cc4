package dev.sluice.engine.packed;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PackedTableTest {
    /** Few keys make long runs of slots, and the share of removals swings so that the table grows and shrinks. */
    @Property(seed = "1", tries = 60)
    void aTableHoldsWhatAListOfItsRowsDoes(@ForAll long seed) {
        Random random = new Random(seed);
        int keys = 1 << random.nextInt(10);
        PackedTable table = new PackedTable();
        List<String> rows = new ArrayList<>();
        for (int round = 0; round < 8; round++) {
            Supplier<byte[]> saved = table.save();
            List<String> before = List.copyOf(rows);
            int removals = random.nextInt(10);
            for (int step = random.nextInt(400); step > 0; step--) {
                int number = random.nextInt(keys);
                change(
                        table,
                        rows,
                        "k".repeat(number % 40) + number,
                        (byte) random.nextInt(3),
                        random.nextInt(10) < removals);
            }

            assertThat(Row.all(saved.get()).map(PackedTableTest::shown).sorted().toList())
                    .isEqualTo(before.stream().sorted().toList());
            assertThat(table.size()).isEqualTo(rows.size());
            if (random.nextBoolean()) {
                table = new PackedTable(table.save().get());
            }
        }
    }

    @Test
    void aTableThatIsEmptiedAndFilledAgainHasOnlyTheNewRows() {
        PackedTable table = new PackedTable();
        IntStream.range(0, 5000).forEach(n -> table.add(Key.of("old" + n), new byte[] {1}));
        IntStream.range(0, 5000).forEach(n -> table.remove(Key.of("old" + n), row -> true));
        table.add(Key.of("new"), new byte[] {2});

        assertThat(table.find(Key.of("old1"))).isNull();
        assertThat(Row.all(table.save().get()).map(PackedTableTest::shown)).containsExactly("new=2");
    }

    @Test
    void halfASurrogatePairIsNoQuestionMark() {
        PackedTable table = new PackedTable();
        table.add(Key.of("a?"), new byte[0]);
        table.add(Key.of("a\ud83d\ude00"), new byte[0]);

        assertThat(table.find(Key.of("a\ud83d"))).isNull();
        assertThat(table.find(Key.of("a\ud83d\ude00")).keyText()).isEqualTo("a\ud83d\ude00");
    }

    private static void change(PackedTable table, List<String> rows, String key, byte value, boolean remove) {
        if (remove) {
            Row removed = table.remove(Key.of(key), row -> row.value().get() == value);
            assertThat(removed != null).isEqualTo(rows.remove(key + "=" + value));
        } else {
            rows.add(shown(table.add(Key.of(key), new byte[] {value})));
            assertThat(rows).last().isEqualTo(key + "=" + value);
        }
        List<String> found = new ArrayList<>();
        table.forEach(Key.of(key), row -> found.add(shown(row)));
        Collections.sort(found);
        assertThat(found)
                .isEqualTo(rows.stream()
                        .filter(row -> row.startsWith(key + "="))
                        .sorted()
                        .toList());
    }

    private static String shown(Row row) {
        return row.keyText() + "=" + row.value().get();
    }
}
