package dev.sluice.kit.http;

import io.vertx.ext.web.RoutingContext;
import java.util.Map;

/** How one API words a refusal. A service has one such bean for its vendor's routes; all others get problem details. */
@FunctionalInterface
public interface ErrorForm {
    /** An error reply. */
    record Reply(int status, String contentType, String body, Map<String, String> headers) {}

    Reply reply(Refusal refusal, RoutingContext request);
}
