package dev.sluice.tolerance.directory.imports;

import dev.sluice.events.address.DomainName;
import dev.sluice.kit.imports.ImportResult;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The domains that a sync leaves as they are, so that one domain's trouble does not stop the others. */
final class SkippedDomains {
    /** Whether the caller asked for that. Otherwise a sync is all or nothing. */
    final boolean allowed;

    private final Map<String, String> reasons = new TreeMap<>();

    /** Rolls back an attempt that has written to a domain that it then had to skip. The next attempt leaves that out. */
    static final class StartAgain extends RuntimeException {
        StartAgain() {
            super(null, null, false, false);
        }
    }

    SkippedDomains(boolean allowed) {
        this.allowed = allowed;
    }

    /** Whether it was not skipped before. */
    boolean add(DomainName domain, String why) {
        return reasons.putIfAbsent(domain.value(), why) == null;
    }

    boolean has(DomainName domain) {
        return reasons.containsKey(domain.value());
    }

    List<ImportResult.SkippedDomain> all() {
        return reasons.entrySet().stream()
                .map(domain -> new ImportResult.SkippedDomain(domain.getKey(), domain.getValue()))
                .toList();
    }
}
