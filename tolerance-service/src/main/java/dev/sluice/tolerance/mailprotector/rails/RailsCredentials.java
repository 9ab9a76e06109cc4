package dev.sluice.tolerance.mailprotector.rails;

import dev.sluice.kit.access.CredentialForm;
import dev.sluice.kit.access.Credentials;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;

/** Mailprotector's clients send the key by Basic authentication. */
@Singleton
class RailsCredentials implements CredentialForm {
    @Override
    public Credentials read(RoutingContext request) {
        return Credentials.basicOrBearer(request);
    }
}
