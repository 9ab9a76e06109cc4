package dev.sluice.domainspam.settings;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.Address;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.DomainBlock;
import dev.sluice.events.settings.ExchangeMailboxBlock;
import dev.sluice.events.settings.FilterLevel;
import dev.sluice.events.settings.FolderCleaner;
import dev.sluice.events.settings.Handling;
import dev.sluice.events.settings.Quarantine;
import dev.sluice.events.settings.QuarantineMode;
import dev.sluice.events.settings.SettingsBlock;
import dev.sluice.events.settings.SpamHandling;
import dev.sluice.events.settings.StandardMailboxBlock;
import dev.sluice.kit.api.Clearable;
import dev.sluice.kit.api.FromFields;
import dev.sluice.kit.request.Fields;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.validation.constraints.Min;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The fields of a domain's or a mailbox's handling that are to change. */
@FromFields(strict = true)
@RegisterForReflection
public record HandlingEdit(
        @Nullable FilterLevel filterLevel,
        @Nullable SpamHandling spam,

        @Schema(description = "The forwarding address, for toAddress") @Nullable
        String to,

        @Schema(description = "For toFolder. Null turns it off", nullable = true) @Nullable
        CleanerEdit folderCleaner,

        @Schema(description = "For a domain's Exchange mailboxes") @Nullable
        QuarantineMode forwardToDomainQuarantine,

        @Schema(description = "For an Exchange mailbox") @Nullable
        Boolean sendToDomainQuarantine,

        @Clearable @Schema(description = "For a domain or an Exchange mailbox. Empty removes it") @Nullable
        String quarantineOwner,

        @Clearable @Schema(description = "For a domain. Empty removes it") @Nullable
        String defaultQuarantineOwner,

        @Schema(description = "For a domain, by a provider key: judge and record its mail, and carry nothing out")
        @Nullable
        Boolean observe) {

    /** A limit of 0 is no limit. */
    @FromFields
    @RegisterForReflection
    public record CleanerEdit(
            @Min(0) @Nullable Integer days,
            @Min(0) @Nullable Integer messages) {
        @Nullable
        FolderCleaner over(@Nullable FolderCleaner was) {
            FolderCleaner before = requireNonNullElse(was, new FolderCleaner(0, 0));
            return days == null && messages == null
                    ? null
                    : new FolderCleaner(
                            requireNonNullElse(days, before.days()), requireNonNullElse(messages, before.messages()));
        }
    }

    Optional<Address> forwardingAddress() {
        return Optional.ofNullable(to).map(typed -> Fields.parse("to", typed, Address::parse));
    }

    SettingsBlock over(Scope scope, SettingsInForce now, OwnAddresses own) {
        FilterLevel level = requireNonNullElse(filterLevel, now.filterLevel());
        if (!now.isExchange()) {
            refuse("sendToDomainQuarantine is only for an Exchange mailbox", sendToDomainQuarantine);
        }
        if (now.grant().mailbox() == null) {
            Quarantine was = now.domain().quarantine();
            return new DomainBlock(
                    scope,
                    level,
                    handling(now.handling()),
                    new Quarantine(
                            requireNonNullElse(forwardToDomainQuarantine, was.mode()),
                            owner("quarantineOwner", quarantineOwner, was.owner()),
                            owner("defaultQuarantineOwner", defaultQuarantineOwner, was.defaultOwner())),
                    requireNonNullElse(observe, now.domain().observe()));
        }
        refuse(
                "observe, forwardToDomainQuarantine and defaultQuarantineOwner are only for a domain",
                observe,
                forwardToDomainQuarantine,
                defaultQuarantineOwner);
        if (now.isExchange()) {
            refuse(
                    "spam, to and folderCleaner are not for an Exchange mailbox, whose spam goes to a Quarantine folder",
                    spam,
                    to,
                    folderCleaner);
            return new ExchangeMailboxBlock(
                    scope,
                    level,
                    requireNonNullElse(sendToDomainQuarantine, now.sendsToDomainQuarantine())
                            && level != FilterLevel.OFF,
                    owner("quarantineOwner", quarantineOwner, now.ownQuarantineOwner()));
        }
        refuse("quarantineOwner is only for a domain or an Exchange mailbox", quarantineOwner);
        Handling handling = handling(now.handling());
        own.refuseAsTarget("to", handling);
        return new StandardMailboxBlock(scope, level, handling);
    }

    private Handling handling(Handling was) {
        SpamHandling type = requireNonNullElse(spam, was.type());
        FolderCleaner kept = type == was.type() ? was.cleaner() : null;
        Address target = forwardingAddress().orElse(type == was.type() ? was.forwardTo() : null);
        if ((target == null) == (type == SpamHandling.TO_ADDRESS)) {
            throw new InvalidValue(
                    target == null
                            ? "to is required to forward spam"
                            : "to is only for spam that is forwarded (toAddress)");
        }
        return new Handling(type, folderCleaner == null ? kept : folderCleaner.over(kept), target);
    }

    private static @Nullable Address owner(String field, @Nullable String typed, @Nullable Address was) {
        if (typed == null) {
            return was;
        }
        return typed.isEmpty() ? null : Fields.parse(field, typed, Address::parse);
    }

    private static void refuse(String message, @Nullable Object... fields) {
        if (Stream.of(fields).anyMatch(Objects::nonNull)) {
            throw new InvalidValue(message);
        }
    }
}
