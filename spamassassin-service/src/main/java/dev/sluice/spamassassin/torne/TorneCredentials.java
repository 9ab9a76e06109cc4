package dev.sluice.spamassassin.torne;

import dev.sluice.kit.access.CredentialForm;
import dev.sluice.kit.access.Credentials;
import dev.sluice.kit.request.Fields;
import dev.sluice.kit.request.Requests;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;

/** TorneAPI's clients send the key as the parameters {@code application} and {@code authKey}, or by Basic authentication. */
@Singleton
class TorneCredentials implements CredentialForm {
    private final Requests requests;

    TorneCredentials(Requests requests) {
        this.requests = requests;
    }

    @Override
    public Credentials read(RoutingContext request) {
        Fields parameters = TorneCall.of(request, requests.fields(request)).parameters();
        return parameters
                .filled("application")
                .flatMap(id -> parameters.filled("authKey").map(secret -> Credentials.of(id, secret)))
                .orElseGet(() -> Credentials.basicOrBearer(request));
    }
}
