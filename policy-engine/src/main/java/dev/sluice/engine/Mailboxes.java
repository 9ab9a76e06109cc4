package dev.sluice.engine;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.engine.packed.Key;
import dev.sluice.engine.packed.PackedTable;
import dev.sluice.engine.packed.Row;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.address.LocalPart;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.MailboxRecord;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Mailboxes and their aliases, by address. Most mailboxes have no settings of their own, and are kept packed. */
final class Mailboxes {
    private static final long NO_GROUP = -1;
    private static final int SMALL_IDS = 3 * Integer.BYTES;

    private final PackedTable plain = new PackedTable();
    private final Map<String, EffectiveRecord> others = new HashMap<>();

    void put(String address, EffectiveRecord record) {
        remove(address);
        if (record instanceof MailboxRecord mailbox && !mailbox.hasOwnSettings()) {
            plain.add(
                    Key.of(address),
                    pack(mailbox.id(), mailbox.domainId(), requireNonNullElse(mailbox.groupId(), NO_GROUP)));
        } else {
            others.put(address, record);
        }
    }

    void remove(String address) {
        plain.remove(Key.of(address), row -> true);
        others.remove(address);
    }

    @Nullable
    EffectiveRecord get(String local, DomainName domain) {
        String address = local + "@" + domain.value();
        Row row = plain.find(Key.of(address));
        return row == null ? others.get(address) : unpack(new Address(new LocalPart(local), domain), row);
    }

    int size() {
        return plain.size() + others.size();
    }

    /** The records as they are now; the stream may be read while they change. */
    Stream<EffectiveRecord> save() {
        return Stream.concat(
                List.copyOf(others.values()).stream(),
                Stream.of(plain.save()).flatMap(rows -> Row.all(rows.get())).map(Mailboxes::unpack));
    }

    /** In four bytes each where all of them fit, as they nearly always do. */
    private static byte[] pack(long id, long domainId, long groupId) {
        boolean small = id == (int) id && domainId == (int) domainId && groupId == (int) groupId;
        ByteBuffer ids = ByteBuffer.allocate(small ? SMALL_IDS : 3 * Long.BYTES);
        return small
                ? ids.putInt((int) id)
                        .putInt((int) domainId)
                        .putInt((int) groupId)
                        .array()
                : ids.putLong(id).putLong(domainId).putLong(groupId).array();
    }

    private static MailboxRecord unpack(Row row) {
        String address = row.keyText();
        int at = address.indexOf('@');
        return unpack(
                new Address(new LocalPart(address.substring(0, at)), new DomainName(address.substring(at + 1))), row);
    }

    private static MailboxRecord unpack(Address address, Row row) {
        ByteBuffer value = row.value();
        boolean small = value.remaining() == SMALL_IDS;
        long id = small ? value.getInt() : value.getLong();
        long domainId = small ? value.getInt() : value.getLong();
        long groupId = small ? value.getInt() : value.getLong();
        return MailboxRecord.plain(address, id, domainId, groupId == NO_GROUP ? null : groupId);
    }
}
