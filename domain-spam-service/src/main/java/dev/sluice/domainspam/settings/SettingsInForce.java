package dev.sluice.domainspam.settings;

import dev.sluice.events.address.Address;
import dev.sluice.events.directory.MailboxType;
import dev.sluice.events.directory.UserType;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.DomainBlock;
import dev.sluice.events.settings.ExchangeMailboxBlock;
import dev.sluice.events.settings.FilterLevel;
import dev.sluice.events.settings.Handling;
import dev.sluice.events.settings.QuarantineMode;
import dev.sluice.events.settings.SettingsBlock;
import dev.sluice.events.settings.StandardMailboxBlock;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.db.Transaction;
import dev.sluice.store.api.Layers;
import dev.sluice.store.policy.SettingsTable;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The settings that apply to a domain or a mailbox now: its own where it has them, else its domain's. */
record SettingsInForce(Grant grant, @Nullable SettingsBlock own, DomainBlock domain, boolean domainIsSet) {

    static Uni<SettingsInForce> at(Transaction tx, SettingsTable settingsTable, Grant grant, Place place) {
        Scope domain = place.lane();
        return settingsTable
                .at(tx, List.of(place.scope(), domain))
                .map(blocks -> new SettingsInForce(
                        grant,
                        blocks.get(place.scope()),
                        blocks.get(domain) instanceof DomainBlock stored ? stored : DomainBlock.defaults(domain),
                        blocks.containsKey(domain)));
    }

    static SettingsInForce of(Layers layers) {
        Scope lane = layers.place().lane();
        Optional<DomainBlock> domain = layers.at(lane, DomainBlock.class);
        SettingsBlock own = Stream.of(DomainBlock.class, StandardMailboxBlock.class, ExchangeMailboxBlock.class)
                .<SettingsBlock>flatMap(type -> layers.own(type).stream())
                .findFirst()
                .orElse(null);
        return new SettingsInForce(
                layers.grant(), own, domain.orElseGet(() -> DomainBlock.defaults(lane)), domain.isPresent());
    }

    /** Its own settings say which kind a mailbox is, and else the directory does. */
    boolean isExchange() {
        return own == null ? grant.mailboxType() == MailboxType.EXCHANGE : own instanceof ExchangeMailboxBlock;
    }

    /** Who holds the settings: {@code mailbox}, {@code domain} or {@code default}. */
    String origin() {
        if (own != null) {
            return own.scope().level().spelling();
        }
        return domainIsSet ? "domain" : "default";
    }

    FilterLevel filterLevel() {
        if (own instanceof StandardMailboxBlock standard) {
            return standard.filterLevel();
        }
        return own instanceof ExchangeMailboxBlock exchange ? exchange.filterLevel() : domain.filterLevel();
    }

    Handling handling() {
        return own instanceof StandardMailboxBlock standard ? standard.handling() : domain.handling();
    }

    boolean sendsToDomainQuarantine() {
        QuarantineMode mode = domain.quarantine().mode();
        return own instanceof ExchangeMailboxBlock exchange
                ? exchange.sendToDomainQuarantine()
                : mode == QuarantineMode.ON
                        || (mode == QuarantineMode.NONUSER && grant.userType() == UserType.MAILING_LIST);
    }

    @Nullable
    Address ownQuarantineOwner() {
        return own instanceof ExchangeMailboxBlock exchange ? exchange.quarantineOwner() : null;
    }
}
