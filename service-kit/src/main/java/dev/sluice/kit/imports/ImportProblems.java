package dev.sluice.kit.imports;

import dev.sluice.events.InvalidValue;
import dev.sluice.kit.error.Problem;
import dev.sluice.kit.http.Replies;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.core.Response;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** What is wrong with an imported file, by line. */
public final class ImportProblems {
    private static final int SHOWN = 1000;

    private final List<LineProblem> shown = new ArrayList<>();
    private int count;

    /** One problem. */
    @RegisterForReflection
    @Schema(requiredProperties = {"line", "message"})
    public record LineProblem(int line, String message) {}

    /** The problem details of an import that added nothing. */
    @RegisterForReflection
    @Schema(requiredProperties = {"title", "status", "detail", "added", "unchanged", "problems"})
    public record ImportRefusal(
            String title, int status, String detail, int added, int unchanged, List<LineProblem> problems) {}

    /** Ends an import that has problems, and rolls back its transaction. */
    public static final class Found extends RuntimeException {
        private final transient ImportProblems problems;

        private Found(ImportProblems problems) {
            super(null, null, false, false);
            this.problems = problems;
        }

        Response reply() {
            String detail =
                    "Nothing was imported. Correct the lines under \"problems\" (%d in all), and send the file again."
                            .formatted(problems.count);
            List<LineProblem> sorted = problems.shown.stream()
                    .sorted(Comparator.comparingInt(LineProblem::line))
                    .toList();
            return Replies.json(422, new ImportRefusal("Unprocessable Content", 422, detail, 0, 0, sorted))
                    .type(Problem.MEDIA_TYPE)
                    .build();
        }
    }

    public void add(int line, String message) {
        if (count++ < SHOWN) {
            shown.add(new LineProblem(line, message));
        }
    }

    /** Reads one line. An invalid value becomes that line's problem. */
    public <T> Optional<T> attempt(int line, Supplier<T> read) {
        try {
            return Optional.of(read.get());
        } catch (InvalidValue e) {
            add(line, String.valueOf(e.getMessage()));
            return Optional.empty();
        }
    }

    /** Whether the reply has no room for more problems, so that the rest of the file need not be read. */
    public boolean isFull() {
        return count >= SHOWN;
    }

    public void throwIfAny() {
        if (count > 0) {
            throw new Found(this);
        }
    }
}
