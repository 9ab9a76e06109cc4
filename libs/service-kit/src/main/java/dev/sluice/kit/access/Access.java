package dev.sluice.kit.access;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.InvalidValue;
import dev.sluice.kit.error.Refusal;
import io.quarkus.security.identity.CurrentIdentityAssociation;
import io.quarkus.security.identity.SecurityIdentity;
import io.quarkus.vertx.http.runtime.CurrentVertxRequest;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.RequestScoped;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the caller of the current request may do. The first check makes the caller's identity, and is answered by the
 * same call that proves the key. Each later check asks again, so it fails if the key has been revoked meanwhile.
 */
@RequestScoped
public class Access {
    private final Authority authority;
    private final RoutingContext request;
    private final Uni<SecurityIdentity> identity;
    private boolean checked;
    private @Nullable Grant granted;

    Access(Authority authority, CurrentVertxRequest current, CurrentIdentityAssociation identities) {
        this.authority = authority;
        this.request = current.getCurrent();
        this.identity = identities.getDeferredIdentity();
    }

    public Uni<Grant> check(Permission permission) {
        return Uni.createFrom().deferred(() -> {
            boolean first = begin(permission);
            return identity.chain(caller -> {
                KeyIdentities.Proof proof = KeyIdentities.Proof.of(caller);
                return first && proof.permission().equals(permission)
                        ? proof.answer()
                        : authority.answer(permission.askedWith(caller.getCredential(Credentials.class)));
            });
        });
    }

    /** For a permission that is parsed from the request. When that fails, a caller with no valid key learns only that. */
    public Uni<Grant> check(Supplier<Permission> permission) {
        try {
            return check(permission.get());
        } catch (InvalidValue | Refusal invalid) {
            return refuse(invalid);
        }
    }

    /** Fails with {@code failure} if the caller has a valid key, and else with the refusal of its key. */
    public <T> Uni<T> refuse(Throwable failure) {
        return key().chain(() -> Uni.createFrom().failure(failure));
    }

    /** The caller's key, as it was when it was proven. */
    public Uni<Grant.Key> key() {
        return proven().map(caller -> KeyIdentities.Proof.of(caller).key());
    }

    /** The caller's proven credentials, to pass on to another service. */
    public Uni<Credentials> credentials() {
        return proven().map(caller -> caller.getCredential(Credentials.class));
    }

    /** Checks what a route {@link Needs}, and keeps the answer for {@link #granted()}. */
    public Uni<Void> require(Supplier<Permission> permission) {
        return check(permission).invoke(grant -> granted = grant).replaceWithVoid();
    }

    /** The answer to what the current route {@link Needs}. */
    public Grant granted() {
        return requireNonNull(granted, "the route has no @Needs");
    }

    private Uni<SecurityIdentity> proven() {
        return Uni.createFrom()
                .voidItem()
                .invoke(() -> begin(Permission.ANY_KEY))
                .chain(() -> identity);
    }

    private boolean begin(Permission permission) {
        if (checked) {
            return false;
        }
        checked = true;
        request.put(KeyAuthentication.PERMISSION, permission);
        return true;
    }
}
