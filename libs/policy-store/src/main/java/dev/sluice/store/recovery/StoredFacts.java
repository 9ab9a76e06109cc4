package dev.sluice.store.recovery;

import dev.sluice.events.input.Fact;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.db.Transaction;
import dev.sluice.store.change.Change;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.function.Function;

/** What a service's database holds for one input topic. */
public interface StoredFacts {
    String topic();

    /** Every lane that has facts. */
    Uni<List<Scope>> lanes(Transaction tx);

    /** Runs {@code step} on a lane's facts, one page at a time. */
    Uni<Void> eachPage(Transaction tx, Scope lane, Function<List<? extends Fact>, Uni<?>> step);

    /** Publishes a delete for each of these facts that the database lacks. */
    Uni<Void> deleteMissing(Change change, Scope lane, List<Fact> published);

    /** The sequences that number the facts. */
    List<String> sequences();
}
