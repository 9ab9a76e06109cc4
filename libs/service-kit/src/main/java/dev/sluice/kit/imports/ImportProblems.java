package dev.sluice.kit.imports;

import dev.sluice.events.InvalidValue;
import dev.sluice.kit.error.Problem;
import dev.sluice.kit.http.Replies;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.core.Response;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** The lines of an imported file that are wrong, that have no place in Sluice, or that are loaded with a warning. */
public final class ImportProblems {
    private static final int SHOWN = 1000;

    private final Lines problems = new Lines();
    private final Lines skipped = new Lines();
    private final Lines warnings = new Lines();
    private boolean tolerated;

    /** One problem. */
    @RegisterForReflection
    @Schema(requiredProperties = {"line", "message"})
    public record LineProblem(int line, String message) {}

    /** The problem details of an import that added nothing. */
    @RegisterForReflection
    @Schema(requiredProperties = {"title", "status", "detail", "added", "unchanged", "problems", "skipped"})
    public record ImportRefusal(
            String title,
            int status,
            String detail,
            int added,
            int unchanged,
            List<LineProblem> problems,
            List<LineProblem> skipped) {}

    /** Thrown inside {@link #attempt} for a line that is right in its format, and has no place in Sluice. */
    public static final class Skip extends RuntimeException {
        public Skip(String why) {
            super(why, null, false, false);
        }
    }

    /** Ends an import that has problems, and rolls back its transaction. */
    public static final class Found extends RuntimeException {
        private final transient ImportProblems found;

        private Found(ImportProblems found) {
            super(null, null, false, false);
            this.found = found;
        }

        Response reply() {
            String detail = ("Nothing was imported. Correct the lines under \"problems\" (%d%s), and send the file "
                            + "again, or leave them out with skipProblems=true.")
                    .formatted(found.problems.count, found.isFull() ? " or more" : " in all");
            return Replies.json(
                            422,
                            new ImportRefusal(
                                    "Unprocessable Content",
                                    422,
                                    detail,
                                    0,
                                    0,
                                    found.problems.shown(),
                                    found.skipped.shown()))
                    .type(Problem.MEDIA_TYPE)
                    .build();
        }
    }

    /** Each line counts once, however often the file is read. */
    private static final class Lines {
        final BitSet numbers = new BitSet();
        final TreeMap<Integer, String> first = new TreeMap<>();
        int count;

        void add(int line, String message) {
            if (!numbers.get(line)) {
                numbers.set(line);
                count++;
                first.put(line, message);
                if (first.size() > SHOWN) {
                    first.pollLastEntry();
                }
            }
        }

        List<LineProblem> shown() {
            return first.entrySet().stream()
                    .map(line -> new LineProblem(line.getKey(), line.getValue()))
                    .toList();
        }
    }

    public ImportProblems() {
        this(false);
    }

    /** When problems are {@code tolerated}, their lines are left out and the import goes on. */
    public ImportProblems(boolean tolerated) {
        this.tolerated = tolerated;
    }

    public void add(int line, String message) {
        problems.add(line, message);
    }

    /** A problem whose line cannot be left out. */
    public void addFatal(int line, String message) {
        add(line, message);
        tolerated = false;
    }

    public void skip(int line, String why) {
        skipped.add(line, why);
    }

    /** For a line that is loaded, and does not do quite what it did before. */
    public void warn(int line, String difference) {
        warnings.add(line, difference);
    }

    /** Reads one line. An invalid value becomes that line's problem. */
    public <T> Optional<T> attempt(int line, Supplier<T> read) {
        try {
            return Optional.of(read.get());
        } catch (InvalidValue e) {
            add(line, String.valueOf(e.getMessage()));
        } catch (Skip e) {
            skip(line, String.valueOf(e.getMessage()));
        }
        return Optional.empty();
    }

    public boolean isWrong(int line) {
        return problems.numbers.get(line);
    }

    public boolean isEmpty() {
        return problems.count == 0;
    }

    /** Whether the import fails with no room in its reply for more problems, so that the rest need not be read. */
    public boolean isFull() {
        return !tolerated && problems.count >= SHOWN;
    }

    public void throwIfAny() {
        if (!tolerated && !isEmpty()) {
            throw new Found(this);
        }
    }

    public ImportResult result(int added, int updated, int unchanged) {
        return new ImportResult(
                added,
                updated,
                unchanged,
                0,
                List.of(),
                problems.shown(),
                problems.count,
                skipped.shown(),
                skipped.count,
                warnings.shown(),
                warnings.count,
                List.of());
    }
}
