package dev.sluice.domainspam.settings;

import dev.sluice.events.settings.FilterLevel;
import dev.sluice.events.settings.FolderCleaner;
import dev.sluice.events.settings.Handling;
import dev.sluice.events.settings.Quarantine;
import dev.sluice.events.settings.QuarantineMode;
import dev.sluice.events.settings.SpamHandling;
import dev.sluice.kit.access.Grant;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The filter level and the handling of spam that are in force for a domain or a mailbox. */
@RegisterForReflection(targets = {HandlingView.class, FolderCleaner.class})
@Schema(
        name = "HandlingInForce",
        requiredProperties = {"scope", "own", "filterLevel", "exchange", "observe"})
public record HandlingView(
        @Schema(description = "The real scope, if an alias was named")
        String scope,

        boolean own,

        @Schema(description = "The scope that holds the values. Absent for the defaults") @Nullable
        String from,

        FilterLevel filterLevel,

        @Schema(description = "Absent for an Exchange mailbox, whose spam goes to a Quarantine folder") @Nullable
        SpamHandling spam,

        @Nullable String to,
        @Nullable FolderCleaner folderCleaner,

        @Schema(description = "Whether this is an Exchange mailbox")
        boolean exchange,

        @Nullable QuarantineMode forwardToDomainQuarantine,
        @Nullable Boolean sendToDomainQuarantine,
        @Nullable String quarantineOwner,
        @Nullable String defaultQuarantineOwner,

        @Schema(description = "The domain's mail is only judged and recorded")
        boolean observe) {

    static HandlingView of(SettingsInForce now) {
        Grant grant = now.grant();
        String from = now.own() != null
                ? grant.name().toString()
                : now.domainIsSet() ? grant.nameOf(now.domain().scope()) : null;
        if (now.isExchange()) {
            return new HandlingView(
                    grant.name().toString(),
                    now.own() != null,
                    from,
                    now.filterLevel(),
                    null,
                    null,
                    null,
                    true,
                    null,
                    now.sendsToDomainQuarantine(),
                    Objects.toString(now.ownQuarantineOwner(), null),
                    null,
                    now.domain().observe());
        }
        Handling handling = now.handling();
        boolean ofDomain = grant.mailbox() == null;
        Quarantine shared = ofDomain ? now.domain().quarantine() : Quarantine.DEFAULT;
        return new HandlingView(
                grant.name().toString(),
                now.own() != null,
                from,
                now.filterLevel(),
                handling.type(),
                Objects.toString(handling.forwardTo(), null),
                handling.cleaner(),
                false,
                ofDomain ? shared.mode() : null,
                null,
                Objects.toString(shared.owner(), null),
                Objects.toString(shared.defaultOwner(), null),
                now.domain().observe());
    }
}
