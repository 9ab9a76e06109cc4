package dev.sluice.kit.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.kit.OwnRoutes;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.error.ErrorForm;
import dev.sluice.kit.error.Problem;
import dev.sluice.kit.error.Refusal;
import io.quarkus.arc.All;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.validation.ConstraintViolationException;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

/** Answers every failure in the error form of the API that was called. */
@Singleton
public class ErrorReplies {
    private static final Set<Refusal.Reason> ABOUT_THE_INPUT =
            Set.of(Refusal.Reason.INVALID, Refusal.Reason.MALFORMED, Refusal.Reason.TOO_LARGE);

    private final List<ErrorForm> vendorForms;
    private final Access access;

    ErrorReplies(@All List<ErrorForm> vendorForms, Access access) {
        this.vendorForms = vendorForms;
        this.access = access;
    }

    @ServerExceptionMapper({
        Throwable.class,
        WebApplicationException.class,
        NotFoundException.class,
        ConstraintViolationException.class
    })
    public Uni<Response> map(Throwable failure, RoutingContext request) {
        Refusal refusal = Failures.refusalFor(failure);
        // The framework parses parameters before a route can check its key,
        // but an unauthenticated client may learn only that it has none.
        if (OwnRoutes.isPublic(request)
                && !OwnRoutes.isKeyless(request)
                && ABOUT_THE_INPUT.contains(refusal.reason())) {
            return access.<Response>refuse(refusal)
                    .onFailure()
                    .recoverWithItem(first -> response(Failures.refusalFor(first), request));
        }
        return Uni.createFrom().item(response(refusal, request));
    }

    private Response response(Refusal refusal, RoutingContext request) {
        ErrorForm.Reply reply = reply(refusal, request);
        Response.ResponseBuilder response = Response.status(reply.status())
                .type(reply.contentType())
                .entity(reply.body().getBytes(UTF_8));
        reply.headers().forEach(response::header);
        return response.build();
    }

    /** For a request that is refused before it reaches a resource. */
    void send(Refusal refusal, RoutingContext request) {
        ErrorForm.Reply reply = reply(refusal, request);
        reply.headers().forEach(request.response()::putHeader);
        request.request().resume();
        request.response()
                .setStatusCode(reply.status())
                .putHeader("Content-Type", reply.contentType())
                .send(reply.body(), sent -> {});
    }

    private ErrorForm.Reply reply(Refusal refusal, RoutingContext request) {
        boolean own = vendorForms.isEmpty() || OwnRoutes.include(request);
        ErrorForm.Reply reply =
                own ? Problem.reply(refusal) : vendorForms.get(0).reply(refusal, request);
        Map<String, String> headers = new HashMap<>(reply.headers());
        if (refusal.retryAfterSeconds() > 0) {
            headers.put("Retry-After", Long.toString(refusal.retryAfterSeconds()));
        }
        if (refusal.reason() == Refusal.Reason.TIMED_OUT) {
            headers.put("Connection", "close");
        }
        return new ErrorForm.Reply(reply.status(), reply.contentType(), reply.body(), headers);
    }
}
