package dev.sluice.kit.http;

import dev.sluice.kit.OwnRoutes;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.request.Bodies;
import dev.sluice.kit.request.Upload;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ResourceInfo;
import java.io.InputStream;
import java.util.List;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;

/**
 * Holds each request back until its body has come. No key is checked before that: otherwise a client could hold a body
 * back, and finish the write once its key was revoked. A route that takes an {@link Upload} reads its body itself.
 */
@Singleton
public class BodyArrival {
    private final Bodies bodies;
    private final Access access;

    BodyArrival(Bodies bodies, Access access) {
        this.bodies = bodies;
        this.access = access;
    }

    @ServerRequestFilter(priority = Priorities.AUTHENTICATION - 1)
    public Uni<Void> await(RoutingContext request, ResourceInfo route, ContainerRequestContext entity) {
        // Keeps the framework from reading the body too.
        entity.setEntityStream(InputStream.nullInputStream());
        if (OwnRoutes.isPublic(request)
                && List.of(route.getResourceMethod().getParameterTypes()).contains(Upload.class)) {
            return Uni.createFrom().voidItem();
        }
        return bodies.receive(request, access.key().map(Grant.Key::tenant));
    }
}
