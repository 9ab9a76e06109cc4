package dev.sluice.projection.preview;

import dev.sluice.engine.Mail;
import dev.sluice.engine.View;
import dev.sluice.events.Source;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.effective.Keys;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.SqlRow;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts into a view the list entries that some messages need, within a bounded memory. Lists are loaded whole and kept
 * while there is room. Of the others only what could match is loaded, for one page of messages. It blocks.
 */
final class TrialLists {
    private static final List<Source> SOURCES = Stream.of(Source.values())
            .filter(source -> source != Source.DEFAULT)
            .toList();
    private static final int AT_ONCE = 5000;
    private static final int CHARACTERS_PER_ENTRY = 80;
    private static final int MOST_BORROWED = 50_000;

    private static final String WHOLE = """
            select found.key, found.content, bounds.upper from unnest($1::text[], $2::text[]) bounds (lower, upper),
                lateral (select key, content from entry where key > bounds.lower and key < bounds.upper
                         and content is not null order by key limit %d) found
            """.formatted(AT_ONCE);

    /** A null pattern stands for a sender that cannot be spelled, on which every wildcard must be tried. */
    private static final String CANDIDATES = """
            with wanted as (select distinct * from unnest($1::text[], $2::text[]) given (scope, pattern))
            select content from wanted, unnest($3::text[]) source, unnest(array[':allow:', ':block:']) kind,
                lateral (select content, literal from entry where key = source || wanted.scope || kind || pattern limit 1) found
            where content is not null and literal is null
            union all
            select content from (
                select scope, string_agg(pattern, chr(10)) as senders, bool_or(pattern is null) as unknown
                from wanted group by scope) asked,
                lateral (select content from entry where scope = asked.scope and literal is not null
                         and (unknown or strpos(senders, literal) > 0) offset 0) found
            limit %d
            """.formatted(MOST_BORROWED + 1);

    private final View view;
    private final int mostHeld;
    private final Database database;
    private final Set<Scope> whole = new HashSet<>();
    private final Set<Scope> tooLarge = new HashSet<>();
    private final Set<String> borrowed = new HashSet<>();
    private long held;
    private long heldCharacters;

    private record Row(String key, String content, String upper) {}

    TrialLists(View view, int mostHeld, Database database) {
        this.view = view;
        this.mostHeld = mostHeld;
        this.database = database;
    }

    /** The entries that are stored under these keys now. */
    static List<EntryRecord> stored(Database database, List<String> keys) {
        return query(
                        database,
                        "select content from entry where key = any($1) and content is not null",
                        row -> row.text(0),
                        (Object) keys.toArray(String[]::new))
                .stream()
                .map(TrialLists::entry)
                .toList();
    }

    /** False if even the entries that could match are too many. */
    boolean loadFor(List<Mail> mails, Function<Mail, Set<Scope>> scopesOf) {
        borrowed.forEach(view::remove);
        borrowed.clear();
        holdWhatFits(mails.stream()
                .flatMap(mail -> scopesOf.apply(mail).stream())
                .filter(scope -> !whole.contains(scope) && !tooLarge.contains(scope))
                .collect(Collectors.toSet()));
        List<Scope> scopes = new ArrayList<>();
        List<@Nullable String> patterns = new ArrayList<>();
        for (Mail mail : mails) {
            for (Scope scope : scopesOf.apply(mail)) {
                if (tooLarge.contains(scope)) {
                    patterns.addAll(patternsOf(mail));
                    scopes.addAll(Collections.nCopies(patterns.size() - scopes.size(), scope));
                }
            }
            if (scopes.size() >= 2 * AT_ONCE && !borrow(scopes, patterns)) {
                return false;
            }
        }
        return scopes.isEmpty() || borrow(scopes, patterns);
    }

    private static List<@Nullable String> patternsOf(Mail mail) {
        List<@Nullable String> patterns = new ArrayList<>(mail.exactPatterns());
        if (Stream.of(mail.sender(), mail.headerFrom())
                .anyMatch(text -> text != null && text.chars().anyMatch(Character::isISOControl))) {
            patterns.add(null);
        }
        return patterns;
    }

    /** Empties both lists. */
    private boolean borrow(List<Scope> scopes, List<@Nullable String> patterns) {
        List<String> found = query(
                database,
                CANDIDATES,
                row -> row.text(0),
                Sql.texts(scopes, scope -> scope),
                patterns.toArray(String[]::new),
                Sql.texts(SOURCES, TrialLists::prefix));
        scopes.clear();
        patterns.clear();
        for (String content : found) {
            EntryRecord entry = entry(content);
            view.put(entry);
            borrowed.add(entry.key());
        }
        return found.size() <= MOST_BORROWED && borrowed.size() <= MOST_BORROWED;
    }

    private void holdWhatFits(Set<Scope> scopes) {
        if (scopes.isEmpty()) {
            return;
        }
        whole.addAll(scopes);
        List<Scope> together = new ArrayList<>();
        long size = 0;
        for (Map.Entry<Scope, Long> list : query(
                database,
                "select scope, allowed + blocked from list_size where scope = any($1) and allowed + blocked > 0 order by 2",
                row -> Map.entry(Scope.parse(row.text(0)), row.number(1)),
                (Object) Sql.texts(scopes, scope -> scope))) {
            if (held + size + list.getValue() > mostHeld) {
                giveUp(List.of(list.getKey()));
                continue;
            }
            together.add(list.getKey());
            size += list.getValue();
            if (size >= AT_ONCE) {
                hold(together);
                together.clear();
                size = 0;
            }
        }
        hold(together);
    }

    /** Each list is a range of keys, and one that fills its page goes on from its last key. */
    private void hold(List<Scope> scopes) {
        Map<String, String> lowerByUpper = new HashMap<>();
        scopes.forEach(scope -> SOURCES.forEach(
                source -> lowerByUpper.put(prefix(source) + scope + ";", prefix(source) + scope + ":")));
        while (!lowerByUpper.isEmpty()) {
            if (heldCharacters > (long) mostHeld * CHARACTERS_PER_ENTRY) {
                giveUp(scopes);
                return;
            }
            List<Row> rows = query(
                    database,
                    WHOLE,
                    row -> new Row(row.text(0), row.text(1), row.text(2)),
                    lowerByUpper.values().toArray(String[]::new),
                    lowerByUpper.keySet().toArray(String[]::new));
            lowerByUpper.clear();
            Map<String, Integer> counts = new HashMap<>();
            for (Row row : rows) {
                EntryRecord entry = entry(row.content());
                view.put(entry);
                held++;
                heldCharacters += entry.pattern().canonical().length();
                if (counts.merge(row.upper(), 1, Integer::sum) == AT_ONCE) {
                    lowerByUpper.put(row.upper(), row.key());
                }
            }
        }
    }

    /** What is loaded of them already does no harm, since those entries are real. */
    private void giveUp(List<Scope> scopes) {
        scopes.forEach(whole::remove);
        tooLarge.addAll(scopes);
    }

    private static String prefix(Source source) {
        return Keys.ENTRY_PREFIX + source.spelling() + ":";
    }

    private static EntryRecord entry(String content) {
        return Json.read(content, EntryRecord.class);
    }

    private static <T> List<T> query(Database database, String sql, Function<SqlRow, T> read, Object... parameters) {
        return Sql.blocking(() -> database.read(tx -> tx.query(sql, read, parameters)));
    }
}
