package dev.sluice.spamassassin.torne;

import dev.sluice.events.topic.Json;
import dev.sluice.kit.error.ErrorForm;
import dev.sluice.kit.error.Refusal;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.MediaType;
import java.util.Map;

/** TorneAPI's format of an error reply. */
@Singleton
class TorneErrors implements ErrorForm {
    @Override
    public Reply reply(Refusal refusal, RoutingContext request) {
        int status = refusal.reason().status();
        boolean noKey = refusal.reason() == Refusal.Reason.UNAUTHENTICATED;
        String fault = noKey
                ? "The request has no valid API key. Send Basic ID:SECRET, or the parameters application and authKey."
                : refusal.detail();
        return new Reply(
                status,
                MediaType.APPLICATION_JSON,
                Json.write(Map.of("errors", new TorneReplies.Errors(Integer.toString(status), "", fault))),
                noKey ? Map.of("WWW-Authenticate", "Basic realm=\"Sluice\"") : Map.of());
    }
}
