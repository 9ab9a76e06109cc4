package dev.sluice.domainspam.settings;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.sluice.domainspam.rackspace.RackspaceDocument;
import dev.sluice.events.settings.FolderCleaner;
import dev.sluice.events.settings.Handling;
import dev.sluice.events.settings.Quarantine;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.core.Response;
import jakarta.xml.bind.annotation.XmlType;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Spam settings as Rackspace shows them. One client refuses unknown keys, so none may be added. */
@RegisterForReflection
final class SettingsDocuments {
    private SettingsDocuments() {}

    static Response ofDomain(SettingsInForce now, RoutingContext request) {
        Quarantine quarantine = now.domain().quarantine();
        OfDomain document = new OfDomain();
        document.filterLevel = now.filterLevel().spelling();
        document.rsEmailSettings = rsEmail(now.handling());
        document.exchangeSettings.forwardToDomainQuarantine = quarantine.mode().spelling();
        document.exchangeSettings.quarantineOwner = Objects.toString(quarantine.owner(), "");
        document.exchangeSettings.defaultQuarantineOwner = Objects.toString(quarantine.defaultOwner(), null);
        return document.reply(request, "domainSpamSettings", "urn:xml:DomainSpamSettings");
    }

    static Response ofStandardMailbox(SettingsInForce now, RoutingContext request) {
        OfStandardMailbox document = new OfStandardMailbox();
        document.filterLevel = now.filterLevel().spelling();
        document.rsEmailSettings = rsEmail(now.handling());
        return document.reply(request, "rsMailboxSpamSetting", "urn:xml:RSMailboxSpamSetting");
    }

    static Response ofExchangeMailbox(SettingsInForce now, RoutingContext request) {
        OfExchangeMailbox document = new OfExchangeMailbox();
        document.filterLevel = now.filterLevel().spelling();
        document.sendToDomainQuarantine = now.sendsToDomainQuarantine();
        document.quarantineOwner = Objects.toString(
                now.ownQuarantineOwner(),
                Objects.toString(now.domain().quarantine().defaultOwner(), ""));
        return document.reply(request, "MailboxSpamSettings", "urn:xml:MailboxSpamSettings");
    }

    private static RsEmail rsEmail(Handling handling) {
        RsEmail part = new RsEmail();
        part.spamHandling = handling.type().spelling();
        FolderCleaner cleaner = handling.cleaner();
        if (cleaner != null) {
            part.hasFolderCleaner = true;
            part.spamFolderAgeLimit = cleaner.days();
            part.spamFolderNumLimit = cleaner.messages();
        }
        part.spamForwardingAddress = Objects.toString(handling.forwardTo(), "");
        return part;
    }

    @XmlType(propOrder = {"filterLevel", "rsEmailSettings", "exchangeSettings"})
    static final class OfDomain extends RackspaceDocument {
        public String filterLevel = "";
        public RsEmail rsEmailSettings = new RsEmail();
        public Exchange exchangeSettings = new Exchange();
    }

    @XmlType(propOrder = {"filterLevel", "rsEmailSettings"})
    static final class OfStandardMailbox extends RackspaceDocument {
        public String filterLevel = "";
        public RsEmail rsEmailSettings = new RsEmail();
    }

    @XmlType(propOrder = {"filterLevel", "sendToDomainQuarantine", "quarantineOwner"})
    static final class OfExchangeMailbox extends RackspaceDocument {
        public String filterLevel = "";
        public boolean sendToDomainQuarantine;
        public String quarantineOwner = "";
    }

    @XmlType(
            propOrder = {
                "spamHandling",
                "hasFolderCleaner",
                "spamFolderAgeLimit",
                "spamFolderNumLimit",
                "spamForwardingAddress"
            })
    static final class RsEmail {
        public String spamHandling = "";
        public boolean hasFolderCleaner;
        public int spamFolderAgeLimit;
        public int spamFolderNumLimit;
        public String spamForwardingAddress = "";
    }

    @XmlType(propOrder = {"forwardToDomainQuarantine", "quarantineOwner", "defaultQuarantineOwner"})
    @JsonInclude(JsonInclude.Include.ALWAYS)
    static final class Exchange {
        public String forwardToDomainQuarantine = "";
        public String quarantineOwner = "";
        public @Nullable String defaultQuarantineOwner;
    }
}
