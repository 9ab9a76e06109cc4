package dev.sluice.edge.follow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.engine.View;
import dev.sluice.engine.packed.Row;
import dev.sluice.engine.saved.SavedList;
import dev.sluice.engine.saved.SavedView;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.address.LocalPart;
import dev.sluice.events.effective.DomainRecord;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.MailboxRecord;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.topic.Json;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A view's part of a snapshot: records that each start with a tag. Lists, plain mailboxes and domains, which make up most of a
 * large view, are binary. Any other record is JSON, as on the topic.
 */
final class SnapshotRecords {
    private static final int END = 0;
    private static final int JSON = 1;
    private static final int LIST = 2;
    /** A mailbox with no settings of its own. */
    private static final int MAILBOX = 3;
    /** A domain with the settings of an earlier one, which is given by its place among the domains in JSON. */
    private static final int DOMAIN = 4;

    private static final long NO_GROUP = -1;
    private static final DomainName NAMELESS = new DomainName("model.invalid");

    private SnapshotRecords() {}

    static void write(DataOutputStream out, SavedView view) throws IOException {
        // Lists come first, so that another thread has loaded the JSON library when a starting node needs it.
        each(view.lists(), list -> {
            out.writeByte(LIST);
            writeText(out, list.scope().toString());
            writeBytes(out, list.bytes());
        });
        Map<DomainRecord, Integer> models = new HashMap<>();
        each(view.directory(), record -> {
            if (record instanceof MailboxRecord mailbox && !mailbox.hasOwnSettings()) {
                writeMailbox(out, mailbox);
            } else if (record instanceof DomainRecord domain) {
                writeDomain(out, domain, models);
            } else {
                writeJson(out, record);
            }
        });
        out.writeByte(END);
    }

    static View read(SnapshotInput in) throws IOException {
        View view = new View();
        List<DomainRecord> models = new ArrayList<>();
        for (int tag = in.readByte(); tag != END; tag = in.readByte()) {
            switch (tag) {
                case JSON -> {
                    EffectiveRecord record = Json.read(in.readBytes(), EffectiveRecord.class);
                    view.put(record);
                    if (record instanceof DomainRecord domain) {
                        models.add(domain);
                    }
                }
                case LIST -> view.restore(readList(in));
                case MAILBOX -> view.put(readMailbox(in));
                case DOMAIN ->
                    view.put(models.get(in.readInt())
                            .named(new DomainName(in.readText()), in.readLong(), in.readLong()));
                default -> throw new IOException("it holds a record of the unknown kind " + tag);
            }
        }
        return view;
    }

    static void writeText(DataOutputStream out, String text) throws IOException {
        writeBytes(out, text.getBytes(UTF_8));
    }

    static void writeBytes(DataOutputStream out, byte[] bytes) throws IOException {
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    private static void writeJson(DataOutputStream out, EffectiveRecord record) throws IOException {
        out.writeByte(JSON);
        writeText(out, Json.write(record));
    }

    private static void writeDomain(DataOutputStream out, DomainRecord domain, Map<DomainRecord, Integer> models)
            throws IOException {
        Integer model = models.putIfAbsent(domain.named(NAMELESS, 0, 0), models.size());
        if (model == null) {
            writeJson(out, domain);
            return;
        }
        out.writeByte(DOMAIN);
        out.writeInt(model);
        writeText(out, domain.name().value());
        out.writeLong(domain.id());
        out.writeLong(domain.accountId());
    }

    private static void writeMailbox(DataOutputStream out, MailboxRecord mailbox) throws IOException {
        out.writeByte(MAILBOX);
        writeText(out, mailbox.address().local().value());
        writeText(out, mailbox.address().domain().value());
        out.writeLong(mailbox.id());
        out.writeLong(mailbox.domainId());
        out.writeLong(requireNonNullElse(mailbox.groupId(), NO_GROUP));
    }

    private static SavedList readList(SnapshotInput in) throws IOException {
        SavedList list = new SavedList(Scope.parse(in.readText()), in.readBytes());
        // A row with a negative length leads back to an earlier one, and the view would read on for ever.
        long tooMany = list.bytes().length + 1L;
        if (Row.all(list.bytes()).limit(tooMany).count() == tooMany) {
            throw new IOException("a list's rows do not end");
        }
        return list;
    }

    private static MailboxRecord readMailbox(SnapshotInput in) throws IOException {
        Address address = new Address(new LocalPart(in.readText()), new DomainName(in.readText()));
        long id = in.readLong();
        long domainId = in.readLong();
        long groupId = in.readLong();
        return MailboxRecord.plain(address, id, domainId, groupId == NO_GROUP ? null : groupId);
    }

    private static <T> void each(Stream<T> items, Writer<T> writer) throws IOException {
        try {
            items.forEachOrdered(item -> {
                try {
                    writer.write(item);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
        } catch (UncheckedIOException e) {
            throw new IOException(e.getCause());
        }
    }

    private interface Writer<T> {
        void write(T item) throws IOException;
    }
}
