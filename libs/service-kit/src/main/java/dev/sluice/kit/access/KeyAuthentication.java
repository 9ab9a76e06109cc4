package dev.sluice.kit.access;

import dev.sluice.kit.OwnRoutes;
import io.quarkus.arc.All;
import io.quarkus.security.identity.IdentityProviderManager;
import io.quarkus.security.identity.SecurityIdentity;
import io.quarkus.security.identity.request.AuthenticationRequest;
import io.quarkus.vertx.http.runtime.security.ChallengeData;
import io.quarkus.vertx.http.runtime.security.HttpAuthenticationMechanism;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Set;

/** Quarkus Security's entry point: reads the credentials of a request, in the form of the API that it calls. */
@Singleton
class KeyAuthentication implements HttpAuthenticationMechanism {
    /** Where {@link Access} leaves the route's permission, so that one call both proves the key and decides on it. */
    static final String PERMISSION = "sluice.permission";

    private final List<CredentialForm> vendorForms;

    KeyAuthentication(@All List<CredentialForm> vendorForms) {
        this.vendorForms = vendorForms;
    }

    @Override
    public Uni<SecurityIdentity> authenticate(RoutingContext request, IdentityProviderManager providers) {
        return Uni.createFrom()
                .item(() -> vendorForms.isEmpty() || OwnRoutes.include(request)
                        ? Credentials.bearer(request)
                        : vendorForms.get(0).read(request))
                .chain(credentials -> providers.authenticate(
                        new KeyIdentities.Claim(credentials, request.get(PERMISSION, Permission.ANY_KEY))));
    }

    /** None: each API's error form words its own challenge. */
    @Override
    public Uni<ChallengeData> getChallenge(RoutingContext request) {
        return Uni.createFrom().nullItem();
    }

    @Override
    public Set<Class<? extends AuthenticationRequest>> getCredentialTypes() {
        return Set.of(KeyIdentities.Claim.class);
    }
}
