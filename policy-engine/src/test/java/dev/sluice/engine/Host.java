package dev.sluice.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.engine.saved.SavedView;
import dev.sluice.events.Source;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.address.LocalPart;
import dev.sluice.events.address.RecipientDelimiters;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.directory.MailboxType;
import dev.sluice.events.directory.UserType;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.list.Kind;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.pattern.Dialect;
import dev.sluice.events.pattern.IpPattern;
import dev.sluice.events.pattern.PatternLimits;
import dev.sluice.events.pattern.Spelled;
import dev.sluice.events.pattern.WildcardPattern;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.Score;
import dev.sluice.events.settings.SettingsBlock;
import dev.sluice.events.settings.TagLocation;
import dev.sluice.events.settings.Tolerance;
import dev.sluice.events.settings.ToleranceBlock;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One account with example.com, where ann is in a group and bob is not. Every answer is checked against its explanation. */
final class Host {
    static final Instant NOW = Instant.parse("2027-03-04T10:00:00Z");
    static final Scope ACCOUNT = Scope.account(12);
    static final Scope DOMAIN = Scope.domain(3);
    static final Scope GROUP = Scope.group(7);
    static final Scope ANN = Scope.mailbox(5);
    static final Domain EXAMPLE = new Domain(3, 12, DomainName.parse("example.com"), null);

    View view = new View();
    private final Map<String, EffectiveRecord> records = new HashMap<>();
    private final Map<String, Mailbox> mailboxes = new HashMap<>();
    private final List<SettingsBlock> blocks = new ArrayList<>();

    Host() {
        mailboxes.put("ann", new Mailbox(5, 3, 7L, LocalPart.parse("ann"), UserType.USER, MailboxType.STANDARD, null));
        mailbox("bob", UserType.USER, MailboxType.STANDARD);
    }

    Scope mailbox(String name, UserType userType, MailboxType type) {
        Mailbox mailbox = new Mailbox(100 + mailboxes.size(), 3, null, LocalPart.parse(name), userType, type, null);
        mailboxes.put(name, mailbox);
        set();
        return mailbox.scope();
    }

    Host aliasOfAnn(String name, Domain domain) {
        Mailbox alias = new Mailbox(
                900, domain.id(), null, LocalPart.parse(name), UserType.ALIAS, MailboxType.STANDARD, ANN.id());
        return put(Merge.mailboxAlias(alias, domain.name(), mailboxes.get("ann"), EXAMPLE.name()));
    }

    Host set(SettingsBlock... added) {
        blocks.addAll(0, List.of(added));
        mailboxes.values().forEach(mailbox -> put(Merge.mailbox(mailbox, EXAMPLE.name(), blocks)));
        return put(Merge.domain(EXAMPLE, blocks));
    }

    Host tolerance(Scope scope, int min, int max) {
        return set(
                new ToleranceBlock(scope, new Tolerance(new Score(min), new Score(max), TagLocation.SUBJECT, "[?]")));
    }

    Host allow(Scope scope, String pattern) {
        return put(entry(scope, Kind.ALLOW, pattern, false, null));
    }

    Host block(Scope scope, String pattern) {
        return put(entry(scope, Kind.BLOCK, pattern, false, null));
    }

    static EntryRecord entry(Scope scope, Kind kind, String typed, boolean enforced, @Nullable Instant expiresAt) {
        return entry(scope, kind, typed, enforced, expiresAt, false);
    }

    static EntryRecord entry(
            Scope scope, Kind kind, String typed, boolean enforced, @Nullable Instant expiresAt, boolean verified) {
        Spelled spelled = Dialect.SLUICE.parse(typed, PatternLimits.NONE);
        return Merge.entry(
                Source.DOMAIN_SPAM,
                new ListEntry(
                        1, scope, kind, spelled.pattern(), spelled.spelling(), null, expiresAt, enforced, verified));
    }

    Host put(EffectiveRecord record) {
        records.put(record.key(), record);
        view.put(record);
        return this;
    }

    /** Goes on with a view that was saved and restored. */
    void restart() {
        SavedView saved = view.save();
        view = new View();
        saved.directory().forEach(view::put);
        saved.lists().forEach(view::restore);
    }

    void remove(String key) {
        records.remove(key);
        view.remove(key);
    }

    Decision decide(Mail mail) {
        Decision decision = view.decide(mail, NOW);
        assertThat(explain(mail).decision()).isEqualTo(decision);
        return decision;
    }

    /** Explains from only the records that a database would be asked for. */
    Explanation explain(Mail mail) {
        PartialView partial = new PartialView(mail.recipient(), mail.deliveredTo(), RecipientDelimiters.DEFAULT);
        while (!partial.wantedKeys().isEmpty()) {
            partial.supply(partial.wantedKeys().stream()
                    .map(records::get)
                    .filter(Objects::nonNull)
                    .toList());
        }
        Set<String> exact = mail.exactPatterns();
        return partial.explain(
                mail,
                entries().stream()
                        .filter(entry -> partial.scopes().contains(entry.scope()))
                        .filter(entry -> exact.contains(entry.pattern().canonical())
                                || entry.pattern() instanceof WildcardPattern
                                || (entry.pattern() instanceof IpPattern ip && ip.isRange()))
                        .toList(),
                NOW);
    }

    List<EntryRecord> entries() {
        return records.values().stream()
                .filter(EntryRecord.class::isInstance)
                .map(EntryRecord.class::cast)
                .toList();
    }

    Decision scored(String recipient, String points) {
        return decide(new Mail(recipient, "someone@else.example", null, null, new BigDecimal(points), null, null));
    }

    Rule ruleFor(String sender, String client) {
        return decide(Mail.ofEnvelope("ann@example.com", sender, client))
                .reason()
                .rule();
    }

    Rule ruleFor(String sender) {
        return ruleFor(sender, "198.51.100.9");
    }
}
