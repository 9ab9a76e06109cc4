package dev.sluice.kit.request;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.scope.Scope;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/**
 * A file as a route's body. It is too large to hold for an unauthenticated client, so it is read only when the route asks, after
 * its key was checked. The upload may be slow, so the route must check the key again before it writes.
 */
@Schema(type = SchemaType.STRING, implementation = String.class)
public final class Upload {
    private final Uploads uploads;
    private final RoutingContext request;

    Upload(Uploads uploads, RoutingContext request) {
        this.uploads = uploads;
        this.request = request;
    }

    /**
     * Receives the file, and hands its text to {@code work} within the tenant's concurrency limit.
     *
     * @param parameters all that the query may have
     */
    public <T> Uni<T> read(Scope tenant, List<String> parameters, Function<String, Uni<T>> work) {
        // A misspelt parameter must not turn a trial into the real thing.
        for (String name : Requests.query(request).names()) {
            if (parameters.stream().noneMatch(name::equalsIgnoreCase)) {
                throw new InvalidValue(
                        "This import has no parameter \"%s\". It has %s. To try it only, send dryRun=true."
                                .formatted(Typed.shortened(name), String.join(", ", parameters)));
            }
        }
        return uploads.receive(
                request, tenant, file -> uploads.text(request, file).chain(work::apply));
    }

    /** The same for a file that is no text. It is deleted when {@code work} ends. */
    public <T> Uni<T> readFile(Scope tenant, Function<Path, Uni<T>> work) {
        return uploads.receive(request, tenant, work);
    }
}
