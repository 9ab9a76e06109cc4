package dev.sluice.importers.migrate.plan;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A scope that gets settings: the one that stands for everyone, a domain or a mailbox.
 *
 * @param scope as the API spells it
 */
public record Target(String scope, @Nullable Target parent) {
    public boolean isRoot() {
        return parent == null;
    }

    public boolean isMailbox() {
        return scope.startsWith("mailbox:");
    }

    /** A domain's name, or a mailbox's address. */
    public String name() {
        return scope.substring(scope.indexOf(':') + 1);
    }

    /** 0 for everyone, 1 for a domain and 2 for a mailbox. */
    public int depth() {
        return parent == null ? 0 : parent.depth() + 1;
    }

    /** This scope and those above it, narrowest first. */
    List<Target> chain() {
        List<Target> chain = new ArrayList<>();
        for (Target at = this; at != null; at = at.parent) {
            chain.add(at);
        }
        return chain;
    }
}
