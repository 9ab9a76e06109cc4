package dev.sluice.tolerance.mailprotector.rails;

import dev.sluice.kit.error.ErrorForm;
import dev.sluice.kit.error.Refusal;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.Map;

/** Mailprotector's format of an error reply. */
@Singleton
class RailsErrors implements ErrorForm {
    @Override
    public Reply reply(Refusal refusal, RoutingContext request) {
        boolean noKey = refusal.reason() == Refusal.Reason.UNAUTHENTICATED;
        String message = noKey
                ? "The request has no valid API key. Send the key as the user name of Basic authentication."
                : refusal.detail();
        return new Reply(
                refusal.reason() == Refusal.Reason.INVALID
                        ? 422
                        : refusal.reason().status(),
                RailsXml.MEDIA_TYPE,
                new RailsXml("errors").text("error", message).document(),
                noKey ? Map.of("WWW-Authenticate", "Basic realm=\"Sluice\"") : Map.of());
    }
}
