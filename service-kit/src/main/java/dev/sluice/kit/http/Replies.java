package dev.sluice.kit.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.events.input.ChangeId;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.change.Changed;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.Optional;

/** Successful replies. */
public final class Replies {
    public static final String CHANGE_HEADER = "X-Sluice-Change";

    private Replies() {}

    public static Response.ResponseBuilder json(int status, Object body) {
        return Response.status(status)
                .type(MediaType.APPLICATION_JSON)
                .entity(Json.write(body).getBytes(UTF_8));
    }

    /** Names the change, when the request made one. */
    public static Response changed(Response.ResponseBuilder reply, Optional<ChangeId> change) {
        change.ifPresent(id -> reply.header(CHANGE_HEADER, id.toString()));
        return reply.build();
    }

    /** 200 with no body, as the vendors answer a write. */
    public static Response done(Changed<?> changed) {
        return changed(Response.ok(), changed.change());
    }
}
