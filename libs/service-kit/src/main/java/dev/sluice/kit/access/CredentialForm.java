package dev.sluice.kit.access;

import io.vertx.ext.web.RoutingContext;

/** How one vendor's clients send their key. A service has one such bean for its vendor's routes; all others take a bearer key. */
@FunctionalInterface
public interface CredentialForm {
    /** Throws {@link Credentials#missing()} when the request has none. */
    Credentials read(RoutingContext request);
}
