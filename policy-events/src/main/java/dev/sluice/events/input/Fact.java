package dev.sluice.events.input;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.sluice.events.directory.Account;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.directory.Group;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.AttachmentRulesBlock;
import dev.sluice.events.settings.DiscardBlock;
import dev.sluice.events.settings.DomainBlock;
import dev.sluice.events.settings.ExchangeMailboxBlock;
import dev.sluice.events.settings.PreferencesBlock;
import dev.sluice.events.settings.QuarantineRulesBlock;
import dev.sluice.events.settings.StandardMailboxBlock;
import dev.sluice.events.settings.ToleranceBlock;

/** One thing that a service stores and publishes: a directory item, a settings block or a list entry. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(value = Account.class, name = "account"),
    @JsonSubTypes.Type(value = Domain.class, name = "domain"),
    @JsonSubTypes.Type(value = Group.class, name = "group"),
    @JsonSubTypes.Type(value = Mailbox.class, name = "mailbox"),
    @JsonSubTypes.Type(value = ToleranceBlock.class, name = "tolerance"),
    @JsonSubTypes.Type(value = DomainBlock.class, name = "domain-settings"),
    @JsonSubTypes.Type(value = StandardMailboxBlock.class, name = "rs-mailbox-settings"),
    @JsonSubTypes.Type(value = ExchangeMailboxBlock.class, name = "ex-mailbox-settings"),
    @JsonSubTypes.Type(value = PreferencesBlock.class, name = "preferences"),
    @JsonSubTypes.Type(value = DiscardBlock.class, name = "discard"),
    @JsonSubTypes.Type(value = QuarantineRulesBlock.class, name = "quarantine-rules"),
    @JsonSubTypes.Type(value = AttachmentRulesBlock.class, name = "attachment-rules"),
    @JsonSubTypes.Type(value = ListEntry.class, name = "entry")
})
public interface Fact {
    /** The record's key, unique within its topic. */
    String key();

    /** The scope that this is, or that it belongs to. */
    Scope scope();
}
