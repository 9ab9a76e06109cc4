package dev.sluice.engine;

import dev.sluice.events.Source;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.directory.MailboxType;
import dev.sluice.events.directory.UserType;
import dev.sluice.events.effective.Attachments;
import dev.sluice.events.effective.Discard;
import dev.sluice.events.effective.DomainAliasRecord;
import dev.sluice.events.effective.DomainRecord;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.effective.Exchange;
import dev.sluice.events.effective.Filter;
import dev.sluice.events.effective.Hold;
import dev.sluice.events.effective.MailboxAliasRecord;
import dev.sluice.events.effective.MailboxRecord;
import dev.sluice.events.effective.SpamAction;
import dev.sluice.events.effective.Threshold;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.AttachmentRulesBlock;
import dev.sluice.events.settings.DiscardBlock;
import dev.sluice.events.settings.DomainBlock;
import dev.sluice.events.settings.ExchangeMailboxBlock;
import dev.sluice.events.settings.FilterLevel;
import dev.sluice.events.settings.Handling;
import dev.sluice.events.settings.PreferencesBlock;
import dev.sluice.events.settings.Quarantine;
import dev.sluice.events.settings.QuarantineRulesBlock;
import dev.sluice.events.settings.SettingsBlock;
import dev.sluice.events.settings.StandardMailboxBlock;
import dev.sluice.events.settings.ToleranceBlock;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns what the services store into effective records. Blocks of scopes that do not bear on a record are ignored. */
public final class Merge {
    private static final int SCHEMA = EffectiveRecord.SCHEMA;

    private Merge() {}

    /** A domain's record, from its own blocks and those of its account and the provider. */
    public static DomainRecord domain(Domain domain, Collection<? extends SettingsBlock> blocks) {
        Scope scope = domain.scope();
        Threshold threshold = tolerance(blocks, scope)
                .or(() -> tolerance(blocks, Scope.account(domain.accountId())))
                .or(() -> tolerance(blocks, Scope.PROVIDER))
                .orElse(Threshold.DEFAULT);
        List<Scope> chain = Place.domain(domain.accountId(), domain.id()).chain();
        Optional<DomainBlock> own = find(blocks, DomainBlock.class, scope);
        return new DomainRecord(
                SCHEMA,
                domain.name(),
                domain.id(),
                domain.accountId(),
                threshold,
                own.map(block -> filter(block.filterLevel(), scope)).orElse(Filter.DEFAULT),
                own.map(block -> spamAction(block.handling(), scope)).orElse(SpamAction.DEFAULT),
                own.map(DomainBlock::quarantine).orElse(Quarantine.DEFAULT),
                discard(blocks, chain),
                hold(blocks, chain),
                attachments(blocks, chain),
                own.filter(DomainBlock::observe).isPresent() ? true : null);
    }

    /** The provider's own settings, as those of a domain that has none. */
    public static DomainRecord provider(Collection<? extends SettingsBlock> blocks) {
        return domain(new Domain(0, 0, DomainRecord.PROVIDER, null), blocks);
    }

    public static DomainAliasRecord domainAlias(Domain alias, Domain target) {
        return new DomainAliasRecord(SCHEMA, alias.name(), target.name(), target.id());
    }

    /** A mailbox's record, from its own blocks and its group's. No setting of the domain or above is in it. */
    public static MailboxRecord mailbox(
            Mailbox mailbox, DomainName domain, Collection<? extends SettingsBlock> blocks) {
        Scope scope = mailbox.scope();
        List<Scope> chain = mailbox.groupId() == null ? List.of(scope) : List.of(scope, Scope.group(mailbox.groupId()));
        Optional<PreferencesBlock> preferences = find(blocks, PreferencesBlock.class, scope);
        Optional<Threshold> threshold = tolerance(blocks, scope)
                .or(() -> preferences
                        .flatMap(PreferencesBlock::requiredHits)
                        .map(points -> new Threshold(null, points, scope, Source.SPAMASSASSIN)))
                .or(() ->
                        Optional.ofNullable(mailbox.groupId()).flatMap(group -> tolerance(blocks, Scope.group(group))));
        Optional<StandardMailboxBlock> standard = find(blocks, StandardMailboxBlock.class, scope);
        Optional<ExchangeMailboxBlock> exchange = find(blocks, ExchangeMailboxBlock.class, scope);
        Optional<FilterLevel> level = standard.map(StandardMailboxBlock::filterLevel)
                .or(() -> exchange.map(ExchangeMailboxBlock::filterLevel));
        return new MailboxRecord(
                SCHEMA,
                new Address(mailbox.name(), domain),
                mailbox.id(),
                mailbox.domainId(),
                mailbox.groupId(),
                threshold.orElse(null),
                level.map(own -> filter(own, scope)).orElse(null),
                standard.map(block -> spamAction(block.handling(), scope)).orElse(null),
                standard.isPresent() ? null : exchange(mailbox, exchange.orElse(null)),
                preferences
                        .map(PreferencesBlock::values)
                        .filter(values -> !values.isEmpty())
                        .orElse(null),
                discard(blocks, chain),
                mailbox.userType() == UserType.MAILING_LIST ? true : null,
                mailbox.forwards(),
                hold(blocks, chain),
                attachments(blocks, chain));
    }

    public static MailboxAliasRecord mailboxAlias(
            Mailbox alias, DomainName domain, Mailbox target, DomainName targetDomain) {
        return new MailboxAliasRecord(
                SCHEMA,
                new Address(alias.name(), domain),
                alias.domainId(),
                new Address(target.name(), targetDomain),
                target.id());
    }

    /** The note stays behind: edge hosts have no use for it. */
    public static EntryRecord entry(Source source, ListEntry entry) {
        return new EntryRecord(
                SCHEMA,
                source,
                entry.scope(),
                entry.kind(),
                entry.pattern(),
                entry.spelling(),
                entry.expiresAt(),
                entry.enforced(),
                entry.verified() ? new EntryRecord.Verified(entry.expiresAt()) : null);
    }

    private static @Nullable Exchange exchange(Mailbox mailbox, @Nullable ExchangeMailboxBlock own) {
        boolean list = mailbox.userType() == UserType.MAILING_LIST;
        if (own != null) {
            return new Exchange(list, own.sendToDomainQuarantine(), own.quarantineOwner());
        }
        return mailbox.mailboxType() == MailboxType.EXCHANGE ? new Exchange(list, null, null) : null;
    }

    private static @Nullable Discard discard(Collection<? extends SettingsBlock> blocks, List<Scope> chain) {
        return narrowest(blocks, DiscardBlock.class, chain)
                .map(block -> new Discard(block.rules(), block.scope()))
                .orElse(null);
    }

    private static @Nullable Hold hold(Collection<? extends SettingsBlock> blocks, List<Scope> chain) {
        return narrowest(blocks, QuarantineRulesBlock.class, chain)
                .map(block -> new Hold(block.rules(), block.scope()))
                .orElse(null);
    }

    private static @Nullable Attachments attachments(Collection<? extends SettingsBlock> blocks, List<Scope> chain) {
        return narrowest(blocks, AttachmentRulesBlock.class, chain)
                .map(block -> new Attachments(block.rules(), block.scope()))
                .orElse(null);
    }

    private static <T extends SettingsBlock> Optional<T> narrowest(
            Collection<? extends SettingsBlock> blocks, Class<T> type, List<Scope> chain) {
        return chain.stream()
                .flatMap(scope -> find(blocks, type, scope).stream())
                .findFirst();
    }

    private static Filter filter(FilterLevel level, Scope scope) {
        return new Filter(level, scope, Source.DOMAIN_SPAM);
    }

    private static SpamAction spamAction(Handling handling, Scope scope) {
        return new SpamAction(handling, scope, Source.DOMAIN_SPAM);
    }

    private static Optional<Threshold> tolerance(Collection<? extends SettingsBlock> blocks, Scope scope) {
        return find(blocks, ToleranceBlock.class, scope)
                .map(block -> new Threshold(block.tolerance(), null, scope, Source.TOLERANCE));
    }

    private static <T extends SettingsBlock> Optional<T> find(
            Collection<? extends SettingsBlock> blocks, Class<T> type, Scope scope) {
        return blocks.stream()
                .filter(block -> type.isInstance(block) && block.scope().equals(scope))
                .map(type::cast)
                .findFirst();
    }
}
