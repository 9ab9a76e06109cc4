package dev.sluice.kit.access;

import dev.sluice.kit.error.Problem;
import dev.sluice.kit.error.Refusal;
import io.quarkus.runtime.annotations.RegisterForReflection;
import org.jspecify.annotations.Nullable;

/** The refusal of a valid key: its target does not exist, or is beyond its scope or role. */
public final class Denied extends Refusal {
    private final transient Grant.Key key;

    /** The problem details by which {@code tolerance-service} tells another service. That of release 0.1.0 sends no key. */
    @RegisterForReflection
    public record Details(String title, int status, String detail, Reason code, Grant.@Nullable Key key) {
        Refusal refusal() {
            Refusal refusal = new Refusal(code, detail);
            return key == null ? refusal : new Denied(key, refusal);
        }
    }

    public Denied(Grant.Key key, Refusal refusal) {
        super(refusal.reason(), refusal.detail());
        this.key = key;
    }

    Grant.Key key() {
        return key;
    }

    public Details details() {
        Problem problem = Problem.of(this);
        return new Details(problem.title(), problem.status(), problem.detail(), problem.code(), key);
    }
}
