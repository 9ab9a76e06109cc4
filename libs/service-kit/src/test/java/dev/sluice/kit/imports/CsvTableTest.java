package dev.sluice.kit.imports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.apache.commons.csv.CSVFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTableTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "pattern,note\na,\"x, y\"",
                "Title, of sorts\r\n\r\nNOTE;Pattern\r\n;\r\nx, y;a\r\n",
                "sep=;\npattern;note;\na;x, y;",
                "\"Pattern\"\t\" Note\"\ra\t\"x, y\"\r",
                "pattern, note, other\n a , \"x, y\"\npattern,note,other"
            })
    void aFileReadsTheSameHoweverItWasSaved(String file) {
        ImportProblems problems = new ImportProblems();
        assertThat(CsvTable.find(file, Column.PATTERN)
                        .orElseThrow()
                        .rows(problems)
                        .map(line -> line.cells().required("pattern") + "|"
                                + line.cells().required("note")))
                .containsExactly("a|x, y");
        problems.throwIfAny();
    }

    @Test
    void aRowHasTheLineThatItStartsOn() {
        assertThat(CsvTable.find("Title\r\npattern,note\r\n\r\na,\"two\r\nlines\"\r\nb,\r\n", Column.PATTERN)
                        .orElseThrow()
                        .rows(new ImportProblems())
                        .map(CsvTable.Line::number))
                .containsExactly(4, 6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a,x, y", "a,\"x", "a,\"x\"y"})
    void aRowWithNoClearCellsIsAProblem(String row) {
        ImportProblems problems = new ImportProblems();
        assertThat(CsvTable.find("pattern,note\n" + row, Column.PATTERN)
                        .orElseThrow()
                        .rows(problems))
                .isEmpty();
        assertThatThrownBy(problems::throwIfAny).isInstanceOf(ImportProblems.Found.class);
    }

    @Property(seed = "1")
    void anyCellRoundTrips(@ForAll("texts") String cell) {
        String file = "pattern,note\n" + CSVFormat.DEFAULT.format("a", cell);
        assertThat(CsvTable.find(file, Column.PATTERN)
                        .orElseThrow()
                        .rows(new ImportProblems())
                        .map(line -> line.cells().get("note").orElse("")))
                .containsExactly(cell);
    }

    @Property(seed = "1")
    void anyTextGivesRowsInOrderOrProblems(@ForAll("texts") String rows) {
        assertThat(CsvTable.find("pattern;note\n" + rows, Column.PATTERN)
                        .orElseThrow()
                        .rows(new ImportProblems())
                        .map(CsvTable.Line::number)
                        .toList())
                .isSorted()
                .doesNotHaveDuplicates()
                .allMatch(line -> line > 1);
    }

    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.strings().withChars("aö,;\t\"' \r\n").ofMaxLength(12);
    }
}
