package dev.sluice.kit.error;

import dev.sluice.events.topic.Json;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.core.Response;
import java.util.Map;

/**
 * RFC 9457 problem details.
 *
 * @param code the kind of refusal, for programs
 */
@RegisterForReflection
public record Problem(String title, int status, String detail, Refusal.Reason code) {
    public static final String MEDIA_TYPE = "application/problem+json";

    public static Problem of(Refusal refusal) {
        int status = refusal.reason().status();
        return new Problem(
                Response.Status.fromStatusCode(status).getReasonPhrase(), status, refusal.detail(), refusal.reason());
    }

    public static ErrorForm.Reply reply(Refusal refusal) {
        int status = refusal.reason().status();
        return new ErrorForm.Reply(
                status,
                MEDIA_TYPE,
                Json.write(of(refusal)),
                status == 401 ? Map.of("WWW-Authenticate", "Bearer realm=\"Sluice\"") : Map.of());
    }

    /** The refusal that another service answered with. */
    public Refusal refusal() {
        return new Refusal(code, detail);
    }
}
