package dev.sluice.domainspam.entries;

import dev.sluice.events.topic.Json;
import dev.sluice.kit.error.Problem;
import dev.sluice.kit.error.Refusal;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.core.Response;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** Parts of a pasted text that are no entries. Nothing of the edit is made. */
public final class PasteProblems extends RuntimeException {
    private static final int STATUS = 422;
    private static final int MOST_NAMED = 100;

    private final transient List<Item> items;

    /** One part, and why it is no entry. */
    @RegisterForReflection
    @Schema(
            name = "PasteProblem",
            requiredProperties = {"text", "message"})
    public record Item(String text, String message) {}

    /** Problem details, with the first 100 problems. */
    @RegisterForReflection
    @Schema(
            name = "PasteRefusal",
            requiredProperties = {"title", "status", "detail", "code", "problems"})
    public record Details(String title, int status, String detail, String code, List<Item> problems) {}

    PasteProblems(List<Item> items) {
        super(null, null, false, false);
        this.items = items;
    }

    Response reply() {
        String detail = "Nothing was changed. " + items.get(0).message()
                + (items.size() > 1 ? " (and %d more)".formatted(items.size() - 1) : "");
        return Response.status(STATUS)
                .type(Problem.MEDIA_TYPE)
                .entity(Json.write(new Details(
                        "Unprocessable Content",
                        STATUS,
                        detail,
                        Refusal.Reason.INVALID.spelling(),
                        items.stream().limit(MOST_NAMED).toList())))
                .build();
    }
}
