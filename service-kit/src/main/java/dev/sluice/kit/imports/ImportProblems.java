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

/** What is wrong with an imported file, by line. */
public final class ImportProblems {
    private static final int SHOWN = 1000;

    private final List<AtLine> shown = new ArrayList<>();
    private int count;

    /** One problem. */
    @RegisterForReflection
    public record AtLine(int line, String message) {}

    @RegisterForReflection
    record Accepted(int added, int updated, int unchanged, List<AtLine> problems) {}

    @RegisterForReflection
    record Refused(String title, int status, String detail, int added, int unchanged, List<AtLine> problems) {}

    /** Ends an import that has problems, and rolls back its transaction. */
    public static final class Found extends RuntimeException {
        private final transient ImportProblems problems;

        private Found(ImportProblems problems) {
            super(null, null, false, false);
            this.problems = problems;
        }

        public Response reply() {
            String detail =
                    "Nothing was imported. Correct the lines under \"problems\" (%d in all), and send the file again."
                            .formatted(problems.count);
            List<AtLine> sorted = problems.shown.stream()
                    .sorted(Comparator.comparingInt(AtLine::line))
                    .toList();
            return Replies.json(422, new Refused("Unprocessable Content", 422, detail, 0, 0, sorted))
                    .type(Problem.MEDIA_TYPE)
                    .build();
        }
    }

    public void add(int line, String message) {
        if (count++ < SHOWN) {
            shown.add(new AtLine(line, message));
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

    /** The answer to an import that had no problem. */
    public static Response.ResponseBuilder none(int added, int updated, int unchanged) {
        return Replies.json(200, new Accepted(added, updated, unchanged, List.of()));
    }
}
