package dev.sluice.projection.policy;

import dev.sluice.engine.Mail;
import dev.sluice.engine.list.EntryIndex;
import dev.sluice.engine.list.Match;
import dev.sluice.engine.sender.Origin;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Source;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.effective.Keys;
import dev.sluice.events.pattern.IpPattern;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.Workers;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import io.smallrye.mutiny.Uni;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads the entries that apply at a place, narrowest scope first, and finds which are overruled. */
final class AppliedEntries {
    private static final List<Source> SOURCES = List.of(Source.DOMAIN_SPAM, Source.SPAMASSASSIN, Source.TOLERANCE);
    /** Stands for a wildcard in a sample, as text that no other entry is likely to name. */
    private static final String ANYTHING = "zq9x7";

    // Each list is one range of keys. A range's upper end is its start with the last colon turned into a semicolon.
    private static final String PAGE = """
            select found.content from unnest($1::text[]) with ordinality as list (start, position),
                lateral (select key, content from entry
                         where key > greatest(start, case when position = 1 then $2 end) collate "C"
                           and key < left(start, -1) || ';' and content is not null
                           and strpos(substr(key, length(start) + 7), lower($3)) > 0
                         order by key limit $4) found
            order by position, key limit $4
            """;

    private final Grant grant;
    private final List<Scope> chain;
    private final StoredView storedView;
    private final Instant now = Instant.now();

    AppliedEntries(Grant grant, StoredView storedView) {
        this.grant = grant;
        this.chain = grant.place().chain();
        this.storedView = storedView;
    }

    /** {@code after} is the key of the last entry that was seen. */
    Uni<List<EntryRecord>> page(Transaction tx, String after, String search, int limit) {
        String[] lists = chain.stream()
                .flatMap(scope ->
                        SOURCES.stream().map(source -> Keys.ENTRY_PREFIX + source.spelling() + ":" + scope + ":"))
                .dropWhile(start -> !after.isEmpty() && !after.startsWith(start))
                .toArray(String[]::new);
        if (lists.length == 0) {
            throw new InvalidValue("after must be the next of an earlier page");
        }
        return tx.query(PAGE, row -> Json.read(row.text(0), EntryRecord.class), lists, after, search, (long) limit);
    }

    Uni<List<AppliedEntry>> judged(Transaction tx, List<EntryRecord> entries) {
        List<AppliedEntry> judged = new ArrayList<>();
        return Sql.each(entries, entry -> {
                    Mail sample = sampleOf(entry.pattern());
                    return storedView
                            .candidates(tx, chain, sample)
                            .chain(rivals -> Workers.run(() -> shown(entry, winner(sample, entry.pattern(), rivals))))
                            .invoke(shown -> judged.add(shown));
                })
                .replaceWith(judged);
    }

    /** A message that the pattern matches, with all that could vouch for its sender. */
    private static Mail sampleOf(Pattern pattern) {
        String text = pattern.canonical();
        if (pattern.isIp()) {
            return Mail.ofEnvelope("", null, text.split("/", -1)[0]);
        }
        String filled = text.replace("*", ANYTHING).replace('?', 'q');
        if (!filled.contains("@")) {
            filled = text.endsWith("*") ? filled + "@" + ANYTHING + ".invalid" : ANYTHING + "@" + filled;
        }
        return new Mail("", filled.startsWith("@") ? ANYTHING + filled : filled, null, null, null, "pass", null);
    }

    private Optional<Match> winner(Mail sample, Pattern judged, List<String> rivals) {
        EntryIndex index = new EntryIndex();
        rivals.stream()
                .map(json -> Json.read(json, EntryRecord.class))
                // A smaller range at the start of this one takes only part of it.
                .filter(rival -> !(rival.pattern() instanceof IpPattern range
                        && judged instanceof IpPattern own
                        && range.bits() > own.bits()))
                .forEach(index::put);
        return index.winner(chain, Origin.of(sample.sender(), null, sample.clientIp(), sample.spf(), null), now);
    }

    private AppliedEntry shown(EntryRecord entry, Optional<Match> winner) {
        return new AppliedEntry(
                grant.nameOf(entry.scope()),
                entry.source(),
                entry.kind(),
                entry.pattern().canonical(),
                entry.spelling(),
                entry.enforced(),
                entry.verified() != null,
                entry.expiry(),
                winner.filter(match -> match.kind() != entry.kind())
                        .map(match -> new AppliedEntry.Winner(
                                grant.nameOf(match.scope()), match.kind(), match.pattern(), match.enforced()))
                        .orElse(null));
    }
}
