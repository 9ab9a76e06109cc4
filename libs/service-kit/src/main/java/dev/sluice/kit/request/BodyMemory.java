package dev.sluice.kit.request;

import dev.sluice.events.scope.Scope;
import dev.sluice.kit.Limits;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Shares out the memory for request bodies: one share for all callers with no proven key, and one for each tenant. */
@Singleton
class BodyMemory {
    private static final int TENANT_SHARES = 4;

    private final long share;
    private final Map<Scope, Long> ofTenant = new HashMap<>();
    private long ofTenants;
    private long ofUnauthenticated;

    BodyMemory(Limits limits, MeterRegistry registry) {
        share = Math.max(limits.heldBodies().asLongValue(), limits.body().asLongValue());
        registry.gauge("sluice.http.body.bytes", this, BodyMemory::held);
    }

    long share() {
        return share;
    }

    /** False when there is no room. A caller with no proven key has no {@code tenant}. */
    synchronized boolean reserve(@Nullable Scope tenant, long bytes) {
        boolean room = tenant == null
                ? ofUnauthenticated + bytes <= share
                : ofTenant.getOrDefault(tenant, 0L) + bytes <= share && ofTenants + bytes <= TENANT_SHARES * share;
        if (room) {
            add(tenant, bytes);
        }
        return room;
    }

    synchronized void release(@Nullable Scope tenant, long bytes) {
        add(tenant, -bytes);
    }

    private synchronized long held() {
        return ofUnauthenticated + ofTenants;
    }

    private void add(@Nullable Scope tenant, long bytes) {
        if (tenant == null) {
            ofUnauthenticated += bytes;
        } else {
            ofTenants += bytes;
            ofTenant.merge(tenant, bytes, Long::sum);
            ofTenant.remove(tenant, 0L);
        }
    }
}
