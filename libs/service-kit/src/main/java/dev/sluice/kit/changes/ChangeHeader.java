package dev.sluice.kit.changes;

import dev.sluice.events.input.ChangeId;
import jakarta.ws.rs.core.Response;
import java.util.Optional;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** The header by which a reply names the change that its request made. */
public final class ChangeHeader {
    public static final String NAME = "X-Sluice-Change";

    private ChangeHeader() {}

    /** A request that made no change gets no header. */
    public static Response on(Response.ResponseBuilder reply, Optional<ChangeId> change) {
        change.ifPresent(id -> reply.header(NAME, id.toString()));
        return reply.build();
    }

    /** 200 with no body, as the vendors answer a write. */
    public static Response onEmptyReply(WriteResult<?> written) {
        return on(Response.ok(), written.change());
    }

    /** The same for one of Sluice's own routes. */
    public static <T> RestResponse<T> on(Response.Status status, @Nullable T body, Optional<ChangeId> change) {
        RestResponse.ResponseBuilder<T> reply = RestResponse.ResponseBuilder.create(status, body);
        change.ifPresent(id -> reply.header(NAME, id.toString()));
        return reply.build();
    }
}
