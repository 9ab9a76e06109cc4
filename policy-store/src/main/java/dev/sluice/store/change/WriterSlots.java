package dev.sluice.store.change;

import dev.sluice.kit.db.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;

/**
 * Lets only some changes hold a connection at once. Those that wait for a long change's lock would otherwise take the
 * whole pool, and with it every read and every check of a key.
 */
final class WriterSlots {

    private static final String ADMITTED = "sluice.writer";

    private final Deque<Runnable> waiting = new ArrayDeque<>();
    private final int most;
    private int running;

    WriterSlots(int poolSize) {
        most = Math.max(1, poolSize * 6 / 10);
    }

    /** A transaction nested in another, as in a dry run, shares the outer one's slot. */
    <T> Uni<T> transaction(Supplier<Uni<T>> work) {
        return Uni.createFrom().emitter(emitter -> {
            Context context = Vertx.currentContext();
            Uni<T> transaction = Uni.createFrom().deferred(() -> Sql.transaction(work));
            if (context.getLocal(ADMITTED) != null) {
                transaction.subscribe().with(emitter::complete, emitter::fail);
                return;
            }
            enter(() -> context.runOnContext(nothing -> {
                context.putLocal(ADMITTED, true);
                transaction
                        .eventually(() -> {
                            context.removeLocal(ADMITTED);
                            leave();
                        })
                        .subscribe()
                        .with(emitter::complete, emitter::fail);
            }));
        });
    }

    private synchronized void enter(Runnable start) {
        if (running < most) {
            running++;
            start.run();
        } else {
            waiting.add(start);
        }
    }

    private synchronized void leave() {
        Runnable next = waiting.poll();
        if (next == null) {
            running--;
        } else {
            next.run();
        }
    }
}
