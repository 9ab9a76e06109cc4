package dev.sluice.domainspam.entries;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.Typed;
import dev.sluice.events.list.Kind;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.pattern.Dialect;
import dev.sluice.events.pattern.PatternLimits;
import dev.sluice.events.pattern.Spelled;
import dev.sluice.events.scope.Scope;
import java.io.IOException;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

class EntryCsvTest {
    @Property(seed = "1")
    void aNoteIsNeverAFormulaAndComesBackTheSame(@ForAll("notes") String note) throws IOException {
        Spelled pattern = Dialect.SLUICE.parse("@shop.example", PatternLimits.DEFAULT);
        String row = EntryCsv.row(
                new ListEntry(1, Scope.PROVIDER, Kind.BLOCK, pattern.pattern(), pattern.spelling(), note, null, false),
                false);
        String cell =
                CSVParser.parse(row, CSVFormat.DEFAULT).getRecords().get(0).get(2);
        assertThat(cell).doesNotMatch("[=+@-].*");
        assertThat(EntryCsv.value(cell)).isEqualTo(note);
    }

    @Provide
    Arbitrary<String> notes() {
        return Arbitraries.strings().withChars("'=+-@\",; aö#").ofMaxLength(6).map(Typed::strip);
    }
}
