package dev.sluice.projection.preview;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.Address;
import dev.sluice.events.effective.Exchange;
import dev.sluice.events.effective.Keys;
import dev.sluice.events.effective.MailboxRecord;
import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.DiscardBlock;
import dev.sluice.events.settings.DiscardRules;
import dev.sluice.events.settings.DomainBlock;
import dev.sluice.events.settings.ExchangeMailboxBlock;
import dev.sluice.events.settings.FilterLevel;
import dev.sluice.events.settings.Handling;
import dev.sluice.events.settings.Preference;
import dev.sluice.events.settings.PreferencesBlock;
import dev.sluice.events.settings.QuarantineMode;
import dev.sluice.events.settings.QuarantineRules;
import dev.sluice.events.settings.QuarantineRulesBlock;
import dev.sluice.events.settings.SettingsBlock;
import dev.sluice.events.settings.SpamHandling;
import dev.sluice.events.settings.StandardMailboxBlock;
import dev.sluice.events.settings.Tolerance;
import dev.sluice.events.settings.ToleranceBlock;
import dev.sluice.kit.Limits;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Sql;
import dev.sluice.projection.view.SupposedRecords;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The blocks of settings that saving a change would store and drop. It blocks. */
final class ProposedSettings {
    private final PreviewRequest request;
    private final Grant grant;
    private final Limits limits;
    private final Scope scope;
    private final List<SettingsBlock> stored;
    private final Database database;

    ProposedSettings(PreviewRequest request, Grant grant, Limits limits, Database database) {
        this.request = request;
        this.grant = grant;
        this.limits = limits;
        this.scope = grant.scope();
        this.stored = Sql.blocking(() -> database.read(tx -> SupposedRecords.blocksOf(tx, grant.place())));
        this.database = database;
    }

    List<SettingsBlock> saved() {
        List<SettingsBlock> saved = new ArrayList<>();
        Tolerance inForce = grant.place().chain().stream()
                .flatMap(each -> find(ToleranceBlock.class, each).stream())
                .map(ToleranceBlock::tolerance)
                .findFirst()
                .orElse(Tolerance.DEFAULT);
        if (request.thresholds() != null) {
            saved.add(new ToleranceBlock(scope, request.thresholds().over(inForce)));
        } else if (request.tolerance() != null) {
            saved.add(new ToleranceBlock(scope, request.tolerance().over(inForce, limits.text())));
        }
        if (request.filterLevel() != null || request.spamHandling() != null) {
            saved.add(spamSettings());
        }
        if (request.requiredHits() != null) {
            saved.add(preferences(request.requiredHits()));
        }
        PreviewRequest.NewDiscardRules discard = request.discard();
        if (discard != null) {
            saved.add(new DiscardBlock(
                    scope, new DiscardRules(discard.fromScore(), Boolean.TRUE.equals(discard.blocked()))));
        }
        PreviewRequest.NewQuarantineRules hold = request.quarantine();
        if (hold != null) {
            QuarantineRules usual = QuarantineRules.DEFAULT;
            saved.add(new QuarantineRulesBlock(
                    scope,
                    new QuarantineRules(
                            Boolean.TRUE.equals(hold.spam()),
                            Boolean.TRUE.equals(hold.possibleSpam()),
                            usual.days(),
                            usual.keepDiscardedDays(),
                            usual.digest())));
        }
        return saved;
    }

    List<SettingsBlock> dropped() {
        List<String> wanted = requireNonNullElse(request.inherit(), List.of());
        for (String name : wanted) {
            if (name == null
                    || !List.of("tolerance", "settings", "discard", "quarantine")
                            .contains(name)) {
                throw new InvalidValue("inherit takes tolerance, settings, discard and quarantine, not "
                        + Typed.shortened(String.valueOf(name)));
            }
        }
        return stored.stream()
                .filter(block -> block.scope().equals(scope) && !(block instanceof PreferencesBlock))
                .filter(block -> wanted.contains(
                        block instanceof ToleranceBlock
                                ? "tolerance"
                                : block.key().substring(0, block.key().indexOf(':'))))
                .toList();
    }

    /** A save keeps what it does not name as that is in force, and the kind of mailbox. */
    private SettingsBlock spamSettings() {
        if (scope.level() != Level.DOMAIN && scope.level() != Level.MAILBOX) {
            throw new InvalidValue(
                    "filterLevel and spamHandling can be set only for a domain or a mailbox, not for " + grant.name());
        }
        Scope lane = grant.place().lane();
        DomainBlock domain = find(DomainBlock.class, lane).orElseGet(() -> DomainBlock.defaults(lane));
        Optional<StandardMailboxBlock> own = find(StandardMailboxBlock.class, scope);
        FilterLevel level = request.filterLevel() != null
                ? Typed.choice("filterLevel", FilterLevel.values(), request.filterLevel())
                : own.map(StandardMailboxBlock::filterLevel)
                        .or(() -> find(ExchangeMailboxBlock.class, scope).map(ExchangeMailboxBlock::filterLevel))
                        .orElse(domain.filterLevel());
        Handling handling = handling(own.map(StandardMailboxBlock::handling).orElse(domain.handling()));
        if (scope.equals(lane)) {
            return new DomainBlock(scope, level, handling, domain.quarantine());
        }
        Exchange exchange = exchangeOf(database, requireNonNull(grant.mailbox()));
        if (exchange == null) {
            return new StandardMailboxBlock(scope, level, handling);
        }
        if (request.spamHandling() != null) {
            throw new InvalidValue("spamHandling is not for an Exchange mailbox, whose spam is quarantined");
        }
        QuarantineMode mode = domain.quarantine().mode();
        boolean toDomain = requireNonNullElse(
                exchange.toDomainQuarantine(),
                mode == QuarantineMode.ON || (mode == QuarantineMode.NONUSER && exchange.mailingList()));
        return new ExchangeMailboxBlock(scope, level, toDomain && level != FilterLevel.OFF, exchange.owner());
    }

    private Handling handling(Handling inForce) {
        SpamHandling type = request.spamHandling() == null
                ? inForce.type()
                : Typed.choice("spamHandling", SpamHandling.values(), request.spamHandling());
        // A preview compares only the types of actions, so any address will do to forward to.
        return type == inForce.type()
                ? inForce
                : new Handling(
                        type,
                        null,
                        type == SpamHandling.TO_ADDRESS ? Address.parse("forwarding@address.invalid") : null);
    }

    /** No other preference bears on a decision. */
    private PreferencesBlock preferences(String requiredHits) {
        if (scope.level() != Level.MAILBOX) {
            throw new InvalidValue("requiredHits can be set only for a mailbox, not for " + grant.name());
        }
        Preference preference = Preference.REQUIRED_HITS;
        return new PreferencesBlock(
                scope,
                Typed.strip(requiredHits).equalsIgnoreCase("default")
                        ? Map.of()
                        : Map.of(preference.spelling(), preference.parse(requiredHits)));
    }

    private static @Nullable Exchange exchangeOf(Database database, Address mailbox) {
        String key = Keys.mailbox(mailbox);
        SupposedRecords.Versions found = Sql.blocking(
                        () -> database.read(tx -> SupposedRecords.of(tx, List.of(key), List.of(), List.of())))
                .get(key);
        return requireNonNull(found).before() instanceof MailboxRecord record ? record.exchange() : null;
    }

    private <T extends SettingsBlock> Optional<T> find(Class<T> type, Scope of) {
        return stored.stream()
                .filter(block -> type.isInstance(block) && block.scope().equals(of))
                .map(type::cast)
                .findFirst();
    }
}
