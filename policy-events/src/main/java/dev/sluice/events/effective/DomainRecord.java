package dev.sluice.events.effective;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.settings.Quarantine;
import org.jspecify.annotations.Nullable;

/** A domain, with the settings that hold for each of its mailboxes that has none of its own. */
public record DomainRecord(
        int schema,
        DomainName name,
        long id,
        long accountId,
        Threshold threshold,
        Filter filter,
        SpamAction spamAction,
        Quarantine quarantine,
        @Nullable Discard discard,
        @Nullable Hold hold,
        @Nullable Attachments attachments,
        @Nullable Boolean observe)
        implements EffectiveRecord {
    /** The record of this name has the provider's own settings, if there are any, and the ids 0. No mail has this domain. */
    public static final DomainName PROVIDER = new DomainName("provider.invalid");

    public DomainRecord {
        Schema.require(schema, SCHEMA);
        requireNonNull(name, "name");
        requireNonNull(threshold, "threshold");
        requireNonNull(filter, "filter");
        requireNonNull(spamAction, "spamAction");
        requireNonNull(quarantine, "quarantine");
        if (id < 0 || accountId < 0) {
            throw new InvalidValue("an id cannot be negative");
        }
    }

    /** A domain with no quarantine or attachment rules, whose settings are carried out. */
    public DomainRecord(
            int schema,
            DomainName name,
            long id,
            long accountId,
            Threshold threshold,
            Filter filter,
            SpamAction spamAction,
            Quarantine quarantine,
            @Nullable Discard discard) {
        this(schema, name, id, accountId, threshold, filter, spamAction, quarantine, discard, null, null, null);
    }

    /** The same settings for another domain. */
    public DomainRecord named(DomainName other, long otherId, long otherAccountId) {
        return new DomainRecord(
                schema,
                other,
                otherId,
                otherAccountId,
                threshold,
                filter,
                spamAction,
                quarantine,
                discard,
                hold,
                attachments,
                observe);
    }

    /** A domain with no discard rules. */
    public DomainRecord(
            int schema,
            DomainName name,
            long id,
            long accountId,
            Threshold threshold,
            Filter filter,
            SpamAction spamAction,
            Quarantine quarantine) {
        this(schema, name, id, accountId, threshold, filter, spamAction, quarantine, null);
    }

    @Override
    public String key() {
        return Keys.domain(name);
    }
}
