package dev.sluice.events.effective;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.topic.Json;
import org.jspecify.annotations.Nullable;

/** One record of the effective topic. A null value under a key deletes that key. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(value = DomainRecord.class, name = "domain"),
    @JsonSubTypes.Type(value = DomainAliasRecord.class, name = "domain-alias"),
    @JsonSubTypes.Type(value = MailboxRecord.class, name = "mailbox"),
    @JsonSubTypes.Type(value = MailboxAliasRecord.class, name = "mailbox-alias"),
    @JsonSubTypes.Type(value = EntryRecord.class, name = "entry"),
    @JsonSubTypes.Type(value = ViewComplete.class, name = "view-complete")
})
public sealed interface EffectiveRecord
        permits DomainRecord, DomainAliasRecord, MailboxRecord, MailboxAliasRecord, EntryRecord, ViewComplete {
    /** Raised only for a record that older readers would misread. New fields do not raise it. */
    int SCHEMA = 1;

    /** An optional Kafka header: when the write behind this record was made, in decimal milliseconds since 1970. */
    String WRITTEN_AT_HEADER = "sluice-written-at";

    /** An optional Kafka header: a decimal number that rises with each change of a key, within one generation of the view. */
    String VERSION_HEADER = "sluice-version";

    int schema();

    String key();

    /** Reads a record, and refuses one that stands under another's key. */
    static EffectiveRecord read(@Nullable String key, byte[] value) {
        EffectiveRecord record = Json.read(value, EffectiveRecord.class);
        if (!record.key().equals(key)) {
            throw new InvalidValue("the record's key is %s, but it is about %s".formatted(key, record.key()));
        }
        return record;
    }
}
