package dev.sluice.engine.list;

import dev.sluice.engine.saved.SavedEntry;
import dev.sluice.engine.sender.Origin;
import dev.sluice.engine.sender.SenderForm;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.list.Kind;
import dev.sluice.events.scope.Scope;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All list entries, by scope. The time of a lookup or an update does not grow with the lists. Not thread-safe. */
public final class EntryIndex {
    private final Map<Scope, ScopeEntries> scopes = new HashMap<>();
    private long size;

    public void put(EntryRecord entry) {
        put(entry.scope(), Stored.of(entry));
    }

    public void put(SavedEntry entry) {
        put(entry.scope(), Stored.of(entry));
    }

    private void put(Scope scope, Stored entry) {
        ScopeEntries entries = scopes.computeIfAbsent(scope, unused -> new ScopeEntries());
        size -= entries.size();
        entries.put(entry);
        size += entries.size();
    }

    public void remove(EntryRecord entry) {
        scopes.computeIfPresent(entry.scope(), (scope, entries) -> {
            size -= entries.size();
            entries.remove(Stored.of(entry));
            size += entries.size();
            return entries.size() == 0 ? null : entries;
        });
    }

    /** The entry that decides, among those of these scopes, which go from the narrowest to the widest. */
    public Optional<Match> winner(List<Scope> chain, Origin origin, Instant now) {
        Contest contest = new Contest(now);
        for (Scope scope : chain) {
            ScopeEntries entries = scopes.get(scope);
            if (entries == null || (contest.best != null && !entries.hasEnforced())) {
                continue;
            }
            for (SenderForm sender : origin.senders()) {
                entries.forEachMatch(sender, entry -> contest.enter(scope, entry, sender.doubt() != null));
            }
            if (origin.client() != null) {
                entries.forEachMatch(origin.client(), entry -> contest.enter(scope, entry, false));
            }
        }
        return Optional.ofNullable(contest.best);
    }

    public long count(Scope scope, Kind kind) {
        ScopeEntries entries = scopes.get(scope);
        return entries == null ? 0 : entries.count(kind);
    }

    public long size() {
        return size;
    }

    /** The entries as they are now; the stream may be read while the index changes. */
    public Stream<SavedEntry> save() {
        List<Map.Entry<Scope, List<Stored>>> copies = new ArrayList<>(scopes.size());
        scopes.forEach((scope, entries) -> copies.add(Map.entry(scope, entries.copy())));
        return copies.stream().flatMap(copy -> copy.getValue().stream().map(entry -> entry.save(copy.getKey())));
    }

    private static final class Contest {
        private final Instant now;
        private @Nullable Match best;

        Contest(Instant now) {
            this.now = now;
        }

        void enter(Scope scope, Stored entry, boolean doubted) {
            if ((doubted && !entry.block) || entry.hasExpired(now)) {
                return;
            }
            Match match = entry.toMatch(scope);
            if (best == null || Match.STRONGEST_FIRST.compare(match, best) < 0) {
                best = match;
            }
        }
    }
}
