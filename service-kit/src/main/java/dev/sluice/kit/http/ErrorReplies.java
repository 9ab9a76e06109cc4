package dev.sluice.kit.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.kit.error.ErrorForm;
import dev.sluice.kit.error.Problem;
import dev.sluice.kit.error.Refusal;
import io.quarkus.arc.All;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

/** Answers every failure in the error form of the API that was called. */
@Singleton
public class ErrorReplies {
    private final List<ErrorForm> vendorForms;

    ErrorReplies(@All List<ErrorForm> vendorForms) {
        this.vendorForms = vendorForms;
    }

    @ServerExceptionMapper({Throwable.class, WebApplicationException.class, NotFoundException.class})
    public Response map(Throwable failure, RoutingContext request) {
        ErrorForm.Reply reply = reply(Failures.refusalFor(failure), request);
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
        String path = request.request().path();
        boolean own = vendorForms.isEmpty() || path.startsWith("/api/") || path.startsWith("/internal/");
        ErrorForm.Reply reply =
                own ? Problem.reply(refusal) : vendorForms.get(0).reply(refusal, request);
        Map<String, String> headers = new HashMap<>(reply.headers());
        if (refusal.retryAfterSeconds() > 0) {
            headers.put("Retry-After", Long.toString(refusal.retryAfterSeconds()));
        }
        return new ErrorForm.Reply(reply.status(), reply.contentType(), reply.body(), headers);
    }
}
