package dev.sluice.projection.policy;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.engine.ListSize;
import dev.sluice.engine.Mail;
import dev.sluice.engine.PartialView;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Source;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.Keys;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the part of the stored view that one recipient's answers depend on. */
@Singleton
class StoredView {
    private static final String CANDIDATES = """
            select content from entry where key = any($1) and content is not null and literal is null
            union all
            select content from entry
            where scope = any($2) and literal is not null and ($3::text is null or strpos($3, literal) > 0)
            """;

    // A mailbox's record has a field for a setting only where it or its group has that setting.
    private static final String DIFFERING = """
            select split_part(item.name, '@', 1)
            from item join effective on effective.key = 'mailbox:' || split_part(item.name, '@', 1) || '@' || $2
            where parent = $1 and alias_of is null and item.content is not null and ($3 = '' or item.name > $3 || '@' || $1)
              and (effective.content ~ '"(threshold|filter|spamAction|exchange|spamassassin|discard|hold|attachments)":'
                   or exists (select from list_size where scope in (item.key, member_of) and allowed + blocked > 0))
            order by item.name limit $4
            """;

    /** The local parts of a domain's mailboxes that do not simply follow it, from behind the one named {@code after}. */
    Uni<List<String>> differingMailboxes(Transaction tx, Scope domain, DomainName name, String after, int limit) {
        return tx.query(DIFFERING, row -> row.text(0), domain.toString(), name.value(), after, (long) limit);
    }

    Uni<PartialView> load(Transaction tx, PartialView view) {
        Set<String> keys = view.wantedKeys();
        if (keys.isEmpty()) {
            return Uni.createFrom().item(view);
        }
        return tx.query(
                        "select key, content from effective where key = any($1)",
                        row -> EffectiveRecord.read(row.text(0), row.text(1).getBytes(UTF_8)),
                        (Object) keys.toArray(String[]::new))
                .invoke(view::supply)
                .chain(() -> load(tx, view));
    }

    Uni<Map<Scope, ListSize>> sizes(Transaction tx, List<Scope> scopes) {
        return tx.query(
                        "select scope, allowed, blocked from list_size where scope = any($1)",
                        row -> Map.entry(Scope.parse(row.text(0)), new ListSize(row.number(1), row.number(2))),
                        (Object) Sql.texts(scopes, scope -> scope))
                .map(sizes -> sizes.stream().collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    /** The JSON of the scopes' entries that could match the mail. */
    Uni<List<String>> candidates(Transaction tx, List<Scope> scopes, Mail mail) {
        Set<String> exact = mail.exactPatterns();
        // The exact patterns leave out a sender with a control character, which a wildcard can still match.
        boolean allSendersListed = Stream.of(mail.sender(), mail.headerFrom())
                .allMatch(text -> text == null || text.chars().noneMatch(Character::isISOControl));
        return tx.query(
                CANDIDATES,
                row -> row.text(0),
                keys(scopes, exact),
                Sql.texts(scopes, scope -> scope),
                allSendersListed ? String.join("\n", exact) : null);
    }

    private static String[] keys(List<Scope> scopes, Set<String> canonical) {
        List<String> keys = new ArrayList<>();
        for (Pattern pattern :
                canonical.stream().flatMap(text -> pattern(text).stream()).toList()) {
            for (Scope scope : scopes) {
                for (Kind kind : Kind.values()) {
                    keys.add(Keys.entry(Source.TOLERANCE, scope, kind, pattern));
                    keys.add(Keys.entry(Source.DOMAIN_SPAM, scope, kind, pattern));
                    keys.add(Keys.entry(Source.SPAMASSASSIN, scope, kind, pattern));
                }
            }
        }
        return keys.toArray(String[]::new);
    }

    /** Empty for a malformed sender, which no entry can spell. */
    private static Optional<Pattern> pattern(String canonical) {
        try {
            return Optional.of(Pattern.ofCanonical(canonical));
        } catch (InvalidValue e) {
            return Optional.empty();
        }
    }
}
