package dev.sluice.kit;

import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import java.util.concurrent.Callable;

/** Takes slow work off the event loop. */
public final class Workers {
    private Workers() {}

    /** The result arrives on the caller's own Vert.x context, which its database session needs. */
    public static <T> Uni<T> run(Callable<T> work) {
        return Uni.createFrom()
                .emitter(emitter -> Vertx.currentContext()
                        .executeBlocking(work, false)
                        .onComplete(emitter::complete, emitter::fail));
    }
}
