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
        @Nullable Discard discard)
        implements EffectiveRecord {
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
