package dev.sluice.kit.error;

import io.vertx.ext.web.RoutingContext;
import java.util.Map;

/** The format of one API's error replies. A service has one such bean for its vendor's routes; all others get problem details. */
@FunctionalInterface
public interface ErrorForm {
    /** An error reply. */
    record Reply(int status, String contentType, String body, Map<String, String> headers) {}

    Reply reply(Refusal refusal, RoutingContext request);
}
