package dev.sluice.kit.recovery;

import dev.sluice.events.input.Fact;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.change.Change;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.function.Function;

/** What a service's database holds for one input topic. Each method runs inside a transaction. */
public interface Holdings {
    String topic();

    /** Every lane that has facts. */
    Uni<List<Scope>> lanes();

    /** Hands over a lane's facts, in pages. */
    Uni<Void> eachPage(Scope lane, Function<List<? extends Fact>, Uni<?>> step);

    /** Publishes a delete for each of these facts that the database lacks. */
    Uni<Void> deleteLacking(Change change, Scope lane, List<Fact> published);

    /** The sequences that number the facts. */
    List<String> sequences();
}
