package dev.sluice.kit.access;

import dev.sluice.kit.Limits;
import io.github.bucket4j.TimeMeter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.security.identity.AuthenticationRequestContext;
import io.quarkus.security.identity.IdentityProvider;
import io.quarkus.security.identity.SecurityIdentity;
import io.quarkus.security.identity.request.BaseAuthenticationRequest;
import io.quarkus.security.runtime.QuarkusPrincipal;
import io.quarkus.security.runtime.QuarkusSecurityIdentity;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Proves credentials, counts the request against the rates of its key and account, and makes the caller's identity. */
@Singleton
class KeyIdentities implements IdentityProvider<KeyIdentities.Claim> {
    private final Authority authority;
    private final RateLimit rateLimit;

    /** Credentials that are yet to be proven, and the first permission that their request needs. */
    static final class Claim extends BaseAuthenticationRequest {
        private final Credentials credentials;
        private final Permission permission;

        Claim(Credentials credentials, Permission permission) {
            this.credentials = credentials;
            this.permission = permission;
        }
    }

    /** An attribute of each identity: its key, and the grant or denial that came with the proof. */
    record Proof(Grant.Key key, Permission permission, Uni<Grant> answer) {
        static Proof of(SecurityIdentity identity) {
            return identity.getAttribute(Proof.class.getName());
        }
    }

    KeyIdentities(Authority authority, Limits limits, MeterRegistry registry) {
        this.authority = authority;
        this.rateLimit = new RateLimit(
                limits.requestsPerSecond(),
                limits.accountRequestsPerSecond().orElse(3L * limits.requestsPerSecond()),
                TimeMeter.SYSTEM_NANOTIME,
                registry);
    }

    @Override
    public Class<Claim> getRequestType() {
        return Claim.class;
    }

    @Override
    public Uni<SecurityIdentity> authenticate(Claim claim, AuthenticationRequestContext context) {
        // Only a request that proved its key counts, so that nobody can use up another's allowance.
        return Uni.createFrom()
                .voidItem()
                .invoke(() -> rateLimit.refuseIfSpent(claim.credentials.keyId()))
                .chain(() -> prove(claim))
                .invoke(proof -> rateLimit.spend(proof.key().id(), proof.key().accountId()))
                .map(proof -> identity(claim.credentials, proof));
    }

    private Uni<Proof> prove(Claim claim) {
        return authority
                .answer(claim.permission.askedWith(claim.credentials))
                .map(grant -> new Proof(
                        grant.key(), claim.permission, Uni.createFrom().item(grant)))
                .onFailure(Denied.class)
                .recoverWithItem(denied -> new Proof(
                        denied.key(), claim.permission, Uni.createFrom().failure(denied)));
    }

    private static SecurityIdentity identity(Credentials credentials, Proof proof) {
        return QuarkusSecurityIdentity.builder()
                .setPrincipal(new QuarkusPrincipal(proof.key().id()))
                .addRoles(Stream.of(Role.values())
                        .filter(proof.key().role()::includes)
                        .map(Role::spelling)
                        .collect(Collectors.toSet()))
                .addCredential(credentials)
                .addAttribute(Proof.class.getName(), proof)
                .build();
    }
}
