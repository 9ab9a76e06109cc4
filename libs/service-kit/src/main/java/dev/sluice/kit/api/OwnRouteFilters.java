package dev.sluice.kit.api;

import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.OwnRoutes;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Needs;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.request.Bodies;
import dev.sluice.kit.request.Fields;
import dev.sluice.kit.request.Requests;
import io.smallrye.mutiny.Uni;
import io.vertx.core.MultiMap;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.UriInfo;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirements;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import org.jspecify.annotations.Nullable;

/** Prepares a request to one of Sluice's own routes, before the framework binds and validates its parameters. */
@Singleton
public class OwnRouteFilters {
    private static final String SCOPE = "scope";

    private final Access access;

    OwnRouteFilters(Access access) {
        this.access = access;
    }

    /** A route declares the media types that it is documented with, but takes any, such as that of a plain {@code curl -d}. */
    @ServerRequestFilter(preMatching = true)
    public void takeAnyMediaType(RoutingContext request) {
        if (OwnRoutes.isPublic(request) && !request.normalizedPath().startsWith("/api/docs")) {
            Bodies.ignoreContentType(request);
            request.request().headers().remove("Accept");
        }
    }

    @ServerRequestFilter(priority = Priorities.AUTHORIZATION)
    public Uni<Void> checkAccess(RoutingContext request, ResourceInfo route, UriInfo uri) {
        // An empty list of requirements is how OpenAPI says that a route needs no key.
        if (route.getResourceMethod().isAnnotationPresent(SecurityRequirements.class)) {
            OwnRoutes.markKeyless(request);
        }
        Needs needs = OwnRoutes.isPublic(request) ? route.getResourceMethod().getAnnotation(Needs.class) : null;
        if (needs == null) {
            return Uni.createFrom().voidItem();
        }
        return access.require(() -> scope(request, route.getResourceMethod(), uri)
                .map(scope -> Permission.on(needs.value(), scope))
                .orElseGet(() -> Permission.onOwnScope(needs.value())));
    }

    /** Gives the framework each query parameter as {@link Fields} reads it, which is how people type it. */
    @ServerRequestFilter(priority = Priorities.USER)
    public void tidyQuery(RoutingContext request, ResourceInfo route) {
        if (!OwnRoutes.isPublic(request) || request.request().query() == null) {
            return;
        }
        Fields typed = Requests.query(request);
        MultiMap query = request.queryParams().clear();
        for (Parameter parameter : route.getResourceMethod().getParameters()) {
            copy(parameter.getAnnotation(QueryParam.class), parameter.getType(), typed, query);
            if (parameter.isAnnotationPresent(BeanParam.class)) {
                for (Field field : parameter.getType().getDeclaredFields()) {
                    copy(field.getAnnotation(QueryParam.class), field.getType(), typed, query);
                }
            }
        }
    }

    private static void copy(@Nullable QueryParam name, Class<?> type, Fields typed, MultiMap query) {
        if (name != null
                && (type == boolean.class
                        || (type == Boolean.class && typed.get(name.value()).isPresent()))) {
            query.set(name.value(), Boolean.toString(typed.isOn(name.value())));
        } else if (name != null) {
            typed.filled(name.value()).ifPresent(value -> query.set(name.value(), value));
        }
    }

    private static Optional<ScopeName> scope(RoutingContext request, Method route, UriInfo uri) {
        boolean inQuery = Stream.of(route.getParameters())
                .map(parameter -> parameter.getAnnotation(QueryParam.class))
                .anyMatch(name -> name != null && name.value().equals(SCOPE));
        return inQuery
                ? Requests.query(request).parsed(SCOPE, ScopeName::parse)
                : Optional.ofNullable(uri.getPathParameters().getFirst(SCOPE)).map(ScopeName::parse);
    }
}
