package dev.sluice.store.policy;

import dev.sluice.events.list.Kind;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.pattern.Spelled;
import dev.sluice.events.scope.Scope;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** An entry as a request asks for it, before it has a scope and an id. */
public record EntryDraft(
        Kind kind,
        Spelled pattern,
        @Nullable String note,
        @Nullable Instant expiresAt,
        boolean enforced,
        boolean verified) {
    public EntryDraft {
        if (verified) {
            ListEntry.requireVerifiable(kind, pattern.pattern());
        }
    }

    /** An entry that is not verified. */
    public EntryDraft(
            Kind kind, Spelled pattern, @Nullable String note, @Nullable Instant expiresAt, boolean enforced) {
        this(kind, pattern, note, expiresAt, enforced, false);
    }

    public static EntryDraft plain(Kind kind, Spelled pattern) {
        return new EntryDraft(kind, pattern, null, null, false);
    }

    public EntryTable.Identity in(Scope scope) {
        return new EntryTable.Identity(scope, kind, pattern.pattern());
    }

    ListEntry entry(long id, Scope scope) {
        return new ListEntry(
                id, scope, kind, pattern.pattern(), pattern.spelling(), note, expiresAt, enforced, verified);
    }
}
