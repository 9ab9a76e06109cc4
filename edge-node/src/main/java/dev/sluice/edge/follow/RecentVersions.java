package dev.sluice.edge.follow;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The versions of the keys that changed last. After a relay's transaction is aborted its successor sends the same records
 * again, and the node has already applied them. An early one must not undo a later one, even for a moment.
 */
final class RecentVersions {
    /** More than one of the relay's transactions holds. */
    private static final int KEPT = 5000;

    private final Map<String, Long> versions = new LinkedHashMap<>(16, 0.75f, true) {
        @Override
        protected boolean removeEldestEntry(Map.Entry<String, Long> eldest) {
            return size() > KEPT;
        }
    };

    /** Notes the version, unless the key has had a later one. */
    boolean isSuperseded(String key, long version) {
        return versions.merge(key, version, Math::max) > version;
    }
}
