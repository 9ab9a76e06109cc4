package dev.sluice.kit.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.events.topic.Json;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;

/** JSON replies that are built by hand. */
public final class Replies {
    private Replies() {}

    public static Response.ResponseBuilder json(int status, Object body) {
        return Response.status(status)
                .type(MediaType.APPLICATION_JSON)
                .entity(Json.write(body).getBytes(UTF_8));
    }
}
