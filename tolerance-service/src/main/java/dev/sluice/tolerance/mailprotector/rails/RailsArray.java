package dev.sluice.tolerance.mailprotector.rails;

import dev.sluice.events.scope.Scope;
import dev.sluice.kit.answer.LongAnswers;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Transaction;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.function.BiFunction;

/** An array that is written a page at a time, into the same document that {@link RailsXml#array} would give. */
public final class RailsArray {
    private final String name;
    private final LongAnswers.Output output;
    private boolean begun;

    private RailsArray(String name, LongAnswers.Output output) {
        this.name = name;
        this.output = output;
    }

    /** {@code fill} reads the database at one moment, and adds each page. */
    public static Uni<Response> reply(
            Database database,
            LongAnswers answers,
            Scope tenant,
            String name,
            BiFunction<Transaction, RailsArray, Uni<?>> fill) {
        return answers.inPieces(tenant, output -> {
                    RailsArray array = new RailsArray(name, output);
                    return database.snapshot(tx -> fill.apply(tx, array)).chain(() -> output.add(array::ending));
                })
                .map(body -> Response.ok(body).type(RailsXml.MEDIA_TYPE).build());
    }

    public Uni<Void> add(List<RailsXml> page) {
        if (page.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
        boolean first = !begun;
        begun = true;
        return output.add(() -> {
            // Its first two lines are the XML declaration and the opening tag.
            String whole = RailsXml.array(name, page).document();
            int start = first ? 0 : whole.indexOf('\n', whole.indexOf('\n') + 1) + 1;
            return whole.substring(start, whole.lastIndexOf("</"));
        });
    }

    private String ending() {
        return begun ? "</" + name + ">\n" : RailsXml.array(name, List.of()).document();
    }
}
