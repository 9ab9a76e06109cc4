package dev.sluice.domainspam.settings;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Named;
import dev.sluice.events.Typed;
import dev.sluice.events.address.Address;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.DomainBlock;
import dev.sluice.events.settings.ExchangeMailboxBlock;
import dev.sluice.events.settings.FilterLevel;
import dev.sluice.events.settings.FolderCleaner;
import dev.sluice.events.settings.Handling;
import dev.sluice.events.settings.Quarantine;
import dev.sluice.events.settings.QuarantineMode;
import dev.sluice.events.settings.SpamHandling;
import dev.sluice.events.settings.StandardMailboxBlock;
import dev.sluice.kit.request.Fields;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Applies the fields of a Rackspace request to the settings in force, which gives the new settings block. */
final class SettingsEdit {
    private static final String FORWARD_TO = "rsEmail.spamForwardingAddress";

    private final Fields fields;

    SettingsEdit(Fields given) {
        // Some clients send back the shape that they read.
        fields = given.unwrap("domainSpamSettings")
                .unwrap("rsMailboxSpamSetting")
                .unwrap("MailboxSpamSettings")
                .replacePrefix("rsEmailSettings.", "rsEmail.")
                .replacePrefix("exchangeSettings.", "exchange.");
    }

    boolean overridesMailboxes() {
        return fields.flag("overrideUserSettings").orElse(false);
    }

    /** Empty for an invalid address too: that is an error only if the spam handling is {@code toAddress}. */
    Optional<Address> forwardingAddress() {
        try {
            return address(FORWARD_TO);
        } catch (InvalidValue notAnAddress) {
            return Optional.empty();
        }
    }

    DomainBlock ofDomain(SettingsInForce now) {
        Quarantine was = now.domain().quarantine();
        QuarantineMode mode = choice(
                        "exchange.forwardToDomainQuarantine",
                        "input for Exchange ForwardToDomainQuarantine",
                        QuarantineMode.values())
                .orElse(was.mode());
        Quarantine quarantine = new Quarantine(
                mode,
                owner("exchange.quarantineOwner", "exchange.removeQuarantineOwner", was.owner()),
                owner("exchange.defaultQuarantineOwner", "exchange.removeDefaultQuarantineOwner", was.defaultOwner()));
        Handling handling = handling(now.handling());
        return new DomainBlock(
                now.domain().scope(),
                filterLevel(),
                handling,
                quarantine,
                now.domain().observe());
    }

    StandardMailboxBlock ofStandardMailbox(Scope scope, SettingsInForce now, OwnAddresses ownNames) {
        Handling handling = handling(now.handling());
        ownNames.refuseAsTarget(FORWARD_TO, handling);
        return new StandardMailboxBlock(scope, filterLevel(), handling);
    }

    ExchangeMailboxBlock ofExchangeMailbox(Scope scope, SettingsInForce now) {
        boolean toDomain = fields.flag("sendToDomainQuarantine").orElse(now.sendsToDomainQuarantine());
        FilterLevel level = filterLevel();
        return new ExchangeMailboxBlock(
                scope,
                level,
                toDomain && level != FilterLevel.OFF,
                owner("quarantineOwner", "removeQuarantineOwner", now.ownQuarantineOwner()));
    }

    private FilterLevel filterLevel() {
        return choice("filterLevel", "FilterLevel", FilterLevel.values())
                .orElseThrow(() -> new InvalidValue("filterLevel is required. Input must be: on/off/exclusive"));
    }

    /** Clients send every field whatever the handling, so those of another handling are dropped. */
    private Handling handling(Handling was) {
        SpamHandling type = choice("rsEmail.spamHandling", "RSEmail SpamHandling", SpamHandling.values())
                .orElse(was.type());
        FolderCleaner before = requireNonNullElse(was.cleaner(), new FolderCleaner(0, 0));
        FolderCleaner cleaner = new FolderCleaner(
                limit("rsEmail.spamFolderAgeLimit", before.days()),
                limit("rsEmail.spamFolderNumLimit", before.messages()));
        boolean cleans = fields.flag("rsEmail.hasFolderCleaner").orElse(was.cleaner() != null);
        if (type != SpamHandling.TO_ADDRESS) {
            return new Handling(type, type == SpamHandling.TO_FOLDER && cleans ? cleaner : null, null);
        }
        Optional<Address> to =
                fields.get(FORWARD_TO).isPresent() ? address(FORWARD_TO) : Optional.ofNullable(was.forwardTo());
        return new Handling(
                type,
                null,
                to.orElseThrow(
                        () -> new InvalidValue(FORWARD_TO + " is required when rsEmail.spamHandling is toAddress")));
    }

    private int limit(String field, int was) {
        return fields.number(field, 0, Integer.MAX_VALUE).map(Long::intValue).orElse(was);
    }

    /** An empty owner changes nothing: only the flag removes one. */
    private @Nullable Address owner(String field, String removeField, @Nullable Address was) {
        return fields.flag(removeField).orElse(false) ? null : address(field).orElse(was);
    }

    private Optional<Address> address(String field) {
        return fields.parsed(field, Address::parse);
    }

    private <T extends Named> Optional<T> choice(String field, String label, T[] choices) {
        return fields.filled(field)
                .map(typed -> Typed.find(choices, typed)
                        .orElseThrow(() -> new InvalidValue("Invalid %s: %s. Input must be: %s"
                                .formatted(label, Typed.shortened(typed), Typed.spellings(choices, "/")))));
    }
}
