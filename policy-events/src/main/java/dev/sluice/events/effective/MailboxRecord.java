package dev.sluice.events.effective;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.Address;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.PreferencesBlock;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A mailbox. A setting that is absent is its domain's, so no change to a domain rewrites its mailboxes. It counts only
 * while the domain of its address has the id {@code domainId}.
 *
 * @param exchange present for an Exchange mailbox, whose spam is quarantined whatever {@code spamAction} says
 * @param spamassassin the preferences that the mailbox set itself
 * @param mailingList true for a mailing list or forwarder, and else absent
 * @param forwards true for a mailbox whose mail also goes to another address, and else absent
 */
public record MailboxRecord(
        int schema,
        Address address,
        long id,
        long domainId,
        @Nullable Long groupId,
        @Nullable Threshold threshold,
        @Nullable Filter filter,
        @Nullable SpamAction spamAction,
        @Nullable Exchange exchange,
        @Nullable Map<String, String> spamassassin,
        @Nullable Discard discard,
        @Nullable Boolean mailingList,
        @Nullable Boolean forwards,
        @Nullable Hold hold,
        @Nullable Attachments attachments)
        implements EffectiveRecord {
    public MailboxRecord {
        Schema.require(schema, SCHEMA);
        requireNonNull(address, "address");
        if (id < 0 || (groupId != null && groupId < 0)) {
            throw new InvalidValue("an id cannot be negative");
        }
        spamassassin = spamassassin == null ? null : new PreferencesBlock(Scope.mailbox(id), spamassassin).values();
    }

    /** A mailbox that is no mailing list, and does not forward. */
    public MailboxRecord(
            int schema,
            Address address,
            long id,
            long domainId,
            @Nullable Long groupId,
            @Nullable Threshold threshold,
            @Nullable Filter filter,
            @Nullable SpamAction spamAction,
            @Nullable Exchange exchange,
            @Nullable Map<String, String> spamassassin,
            @Nullable Discard discard) {
        this(
                schema,
                address,
                id,
                domainId,
                groupId,
                threshold,
                filter,
                spamAction,
                exchange,
                spamassassin,
                discard,
                null,
                null,
                null,
                null);
    }

    /** A mailbox that follows its domain's discard rules. */
    public MailboxRecord(
            int schema,
            Address address,
            long id,
            long domainId,
            @Nullable Long groupId,
            @Nullable Threshold threshold,
            @Nullable Filter filter,
            @Nullable SpamAction spamAction,
            @Nullable Exchange exchange,
            @Nullable Map<String, String> spamassassin) {
        this(schema, address, id, domainId, groupId, threshold, filter, spamAction, exchange, spamassassin, null);
    }

    /** A mailbox that has no settings of its own. */
    public static MailboxRecord plain(Address address, long id, long domainId, @Nullable Long groupId) {
        return new MailboxRecord(SCHEMA, address, id, domainId, groupId, null, null, null, null, null);
    }

    /** False for one that {@link #plain} can make again. */
    public boolean hasOwnSettings() {
        return !equals(plain(address, id, domainId, groupId));
    }

    @Override
    public String key() {
        return Keys.mailbox(address);
    }
}
