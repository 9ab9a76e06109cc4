package dev.sluice.trace.store;

import dev.sluice.events.address.AddressText;
import dev.sluice.events.message.DecisionRecord;
import dev.sluice.events.message.MessageFacts;
import dev.sluice.events.message.MessageOutcome;
import dev.sluice.events.scope.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A record as the columns of its row. */
record MessageRow(DecisionRecord record, List<Integer> addressKeys, List<Integer> siteKeys) {
    static final List<Column> COLUMNS = List.of(
            new Column("id", "uuid", UUID[]::new, row -> row.record.id()),
            number("account_id", Place::accountId),
            number("domain_id", Place::domainId),
            number("group_id", Place::groupId),
            number("mailbox_id", Place::mailboxId),
            key("address_key", row -> nth(row.addressKeys, 0)),
            key("address_key2", row -> nth(row.addressKeys, 1)),
            key("site_key", row -> nth(row.siteKeys, 0)),
            key("site_key2", row -> nth(row.siteKeys, 1)),
            key("queue_key", row -> keyOf(row.record.message().queueId())),
            key("message_key", row -> keyOf(row.record.message().messageId())),
            new Column("observed", "boolean", Boolean[]::new, row -> row.record.observed()),
            outcome("verdict", MessageOutcome::verdict),
            outcome("action", MessageOutcome::action),
            outcome("action_text", MessageOutcome::text),
            outcome("action_to", MessageOutcome::to),
            outcome("action_notify", MessageOutcome::owner),
            outcome("rule", MessageOutcome::rule),
            outcome("reason_scope", MessageOutcome::scope),
            outcome("source", MessageOutcome::source),
            outcome("pattern", MessageOutcome::pattern),
            outcome("action_scope", MessageOutcome::actionScope),
            text("node", DecisionRecord::node),
            text("via", record -> record.via().spelling()),
            text("recipient", record -> record.recipient().equals(record.mailbox()) ? null : record.recipient()),
            text("mailbox", DecisionRecord::mailbox),
            text("delivered_to", DecisionRecord::deliveredTo),
            fact("sender", MessageFacts::sender),
            fact("header_from", MessageFacts::headerFrom),
            fact("raw_header_from", MessageFacts::rawHeaderFrom),
            fact("senders", facts -> "\n" + String.join("\n", facts.senders()) + "\n"),
            fact("client_ip", MessageFacts::clientIp),
            fact("queue_id", MessageFacts::queueId),
            fact("message_id", MessageFacts::messageId),
            fact("subject", MessageFacts::subject),
            fact("folded_subject", facts -> folded(facts.subject())),
            fact("score", facts -> facts.score() == null ? null : facts.score().toPlainString()),
            fact("spf", MessageFacts::spf),
            fact("dmarc", MessageFacts::dmarc),
            fact("symbols", facts -> facts.symbols().isEmpty() ? null : String.join("\n", facts.symbols())));

    /** A column, and how to get its value. */
    record Column(
            String name,
            String type,
            IntFunction<@Nullable Object[]> array,
            Function<MessageRow, @Nullable Object> value) {
        @Nullable
        Object[] of(List<MessageRow> rows) {
            @Nullable Object[] values = array.apply(rows.size());
            Arrays.setAll(values, index -> value.apply(rows.get(index)));
            return values;
        }
    }

    static MessageRow of(DecisionRecord record) {
        List<String> senders = record.message().senders();
        return new MessageRow(
                record,
                keys(senders, SearchKeys::ofAddress),
                keys(senders, sender -> SearchKeys.ofSite(sender.substring(sender.lastIndexOf('@') + 1))));
    }

    private static List<Integer> keys(List<String> senders, Function<String, @Nullable Integer> keyOf) {
        List<Integer> keys = new ArrayList<>(2);
        for (String sender : senders) {
            Integer key = keyOf.apply(sender);
            if (key != null && !keys.contains(key)) {
                keys.add(key);
            }
        }
        return keys.size() > 2 ? List.of(SearchKeys.SEVERAL) : keys;
    }

    private static @Nullable Integer nth(List<Integer> keys, int index) {
        return index < keys.size() ? keys.get(index) : null;
    }

    private static @Nullable Integer keyOf(@Nullable String id) {
        return id == null ? null : SearchKeys.ofId(id);
    }

    private static @Nullable String folded(@Nullable String subject) {
        return subject == null || AddressText.isAscii(subject) ? null : SearchKeys.folded(subject);
    }

    private static Column number(String name, Function<Place, @Nullable Long> value) {
        return new Column(name, "bigint", Long[]::new, row -> value.apply(row.record.place()));
    }

    private static Column key(String name, Function<MessageRow, @Nullable Object> value) {
        return new Column(name, "integer", Integer[]::new, value);
    }

    private static Column text(String name, Function<DecisionRecord, @Nullable String> value) {
        return new Column(name, "text", String[]::new, row -> value.apply(row.record));
    }

    private static Column outcome(String name, Function<MessageOutcome, @Nullable String> value) {
        return text(name, record -> value.apply(record.outcome()));
    }

    private static Column fact(String name, Function<MessageFacts, @Nullable String> value) {
        return text(name, record -> value.apply(record.message()));
    }
}
