package dev.sluice.kit.access;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.Limits;
import dev.sluice.kit.error.Refusal;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.Set;
import java.util.function.Supplier;

/** The check that every route makes before it does anything. */
@Singleton
public class Access {
    private static final Set<Refusal.Reason> AFTER_PROOF =
            Set.of(Refusal.Reason.OUT_OF_SCOPE, Refusal.Reason.FORBIDDEN, Refusal.Reason.NOT_FOUND);

    private final Authority authority;
    private final RateLimit rateLimit;

    Access(Authority authority, Limits limits) {
        this.authority = authority;
        this.rateLimit = new RateLimit(limits.requestsPerSecond(), System::nanoTime);
    }

    public Uni<Grant> check(AccessRequest question) {
        // Only a request that proved its key counts, so that nobody can use up another's allowance.
        return Uni.createFrom().deferred(() -> {
            rateLimit.refuseIfSpent(question.credentials().keyId());
            return authority.answer(question).onItemOrFailure().transformToUni((grant, failure) -> {
                if (failure == null || (failure instanceof Refusal refusal && AFTER_PROOF.contains(refusal.reason()))) {
                    rateLimit.spend(question.credentials().keyId());
                }
                return failure == null
                        ? Uni.createFrom().item(grant)
                        : Uni.createFrom().<Grant>failure(failure);
            });
        });
    }

    /**
     * Checks a question that is made from the request's own text. When that text is invalid, a caller with no valid key
     * still learns only that.
     */
    public Uni<Grant> check(Credentials credentials, Supplier<AccessRequest> question) {
        try {
            return check(question.get());
        } catch (InvalidValue | Refusal invalid) {
            return check(AccessRequest.anyKey(credentials))
                    .chain(() -> Uni.createFrom().failure(invalid));
        }
    }

    /** For Sluice's own API: the request's bearer key, on a scope as people spell it. */
    public Uni<Grant> check(RoutingContext request, Role role, String scope) {
        Credentials credentials = Credentials.bearer(request);
        return check(credentials, () -> AccessRequest.about(credentials, role, ScopeName.parse(scope)));
    }
}
