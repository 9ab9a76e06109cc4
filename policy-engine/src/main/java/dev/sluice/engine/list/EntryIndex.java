package dev.sluice.engine.list;

import dev.sluice.engine.packed.Row;
import dev.sluice.engine.saved.SavedList;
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
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All list entries, by scope. The time of a lookup does not grow with the lists, nor on average does an update's. Not thread-safe. */
public final class EntryIndex {
    private final Map<Scope, ScopeEntries> scopes = new HashMap<>();
    private long size;

    public void put(EntryRecord entry) {
        ScopeEntries entries = scopes.computeIfAbsent(entry.scope(), unused -> new ScopeEntries());
        size -= entries.size();
        entries.put(entry);
        size += entries.size();
    }

    public void remove(EntryRecord entry) {
        scopes.computeIfPresent(entry.scope(), (scope, entries) -> {
            size -= entries.size();
            entries.remove(entry);
            size += entries.size();
            return entries.size() == 0 ? null : entries;
        });
    }

    /** The entry that decides, among those of these scopes, which go from the narrowest to the widest. */
    public Optional<Match> winner(List<Scope> chain, Origin origin, Instant now) {
        Contest contest = new Contest(now);
        List<Sender> senders = new ArrayList<>();
        origin.senders().forEach(form -> senders.add(Sender.of(form)));
        for (Scope scope : chain) {
            ScopeEntries entries = scopes.get(scope);
            if (entries == null || (contest.best != null && !entries.hasEnforced())) {
                continue;
            }
            for (Sender sender : senders) {
                entries.forEachMatch(sender, row -> contest.enter(scope, row, sender.form()));
            }
            if (origin.client() != null) {
                entries.forEachMatch(origin.client(), row -> contest.enter(scope, row, null));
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
    public Stream<SavedList> save() {
        List<Map.Entry<Scope, Supplier<byte[]>>> saved = new ArrayList<>(scopes.size());
        scopes.forEach((scope, entries) -> saved.add(Map.entry(scope, entries.save())));
        return saved.stream()
                .map(list -> new SavedList(list.getKey(), list.getValue().get()));
    }

    /** Replaces the entries of the list's scope. */
    public void restore(SavedList list) {
        ScopeEntries entries = new ScopeEntries(list.bytes());
        ScopeEntries old = scopes.put(list.scope(), entries);
        size += entries.size() - (old == null ? 0 : old.size());
    }

    public static Stream<EntryRecord> records(SavedList list) {
        return Row.all(list.bytes()).map(row -> Stored.read(row).toRecord(list.scope(), row));
    }

    private static final class Contest {
        private final Instant now;
        private @Nullable Match best;

        Contest(Instant now) {
            this.now = now;
        }

        /** With no {@code sender}, the row matched the client. */
        void enter(Scope scope, Row row, @Nullable SenderForm sender) {
            Stored entry = Stored.read(row);
            if ((sender != null && entry.isWithheldFrom(sender)) || entry.hasExpired(now)) {
                return;
            }
            Match match = entry.toMatch(scope, row);
            if (best == null || Match.STRONGEST_FIRST.compare(match, best) < 0) {
                best = match;
            }
        }
    }
}
