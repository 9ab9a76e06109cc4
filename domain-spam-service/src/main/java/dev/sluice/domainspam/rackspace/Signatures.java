package dev.sluice.domainspam.rackspace;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.kit.access.CredentialForm;
import dev.sluice.kit.access.Credentials;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;

/** Rackspace's form of authentication. */
@Singleton
class Signatures implements CredentialForm {
    private static final int LONGEST = 512;

    /** From {@code X-Api-Signature}, or else from a bearer key. */
    @Override
    public Credentials read(RoutingContext request) {
        String header = request.request().getHeader("X-Api-Signature");
        if (header == null) {
            return Credentials.bearer(request);
        }
        String[] parts = header.strip().split(":", -1);
        if (parts.length != 3 || header.length() > LONGEST) {
            throw Credentials.missing();
        }
        String agent = requireNonNullElse(request.request().getHeader("User-Agent"), "");
        return new Credentials(parts[0], null, new Credentials.Signature(agent, parts[1], parts[2]));
    }
}
