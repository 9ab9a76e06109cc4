package dev.sluice.edge.follow;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.engine.View;
import dev.sluice.engine.saved.SavedEntry;
import dev.sluice.events.Source;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.address.LocalPart;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.MailboxRecord;
import dev.sluice.events.list.Kind;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.topic.Json;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * The snapshot's format: a magic word, a version, the position, the records, and a CRC-32C of all that. Entries, and
 * mailboxes with no settings of their own, are nearly all of a view, so they are binary; other records are their topic's JSON.
 */
final class SnapshotFile {
    private static final long MAGIC =
            ByteBuffer.wrap("SLUICESN".getBytes(US_ASCII)).getLong();
    private static final int VERSION = 1;
    private static final int BUFFER = 1 << 16;
    private static final int WINDOW = 1 << 30;

    private static final int END = 0;
    private static final int JSON = 1;
    private static final int SCOPE = 2;
    private static final int ENTRY = 3;
    private static final int MAILBOX = 4;

    private static final long NO_GROUP = -1;

    private static final int BLOCK = 1;
    private static final int ENFORCED = 2;
    private static final int EXPIRES = 4;

    /** A source is stored as its place here, so this list may only grow at its end. */
    private static final List<Source> SOURCES =
            List.of(Source.TOLERANCE, Source.DOMAIN_SPAM, Source.SPAMASSASSIN, Source.DEFAULT);

    private SnapshotFile() {}

    /** Replaces the file at once: a crash leaves the old snapshot or the new one. */
    static void write(Path file, Snapshot snapshot) throws IOException {
        Path draft = file.resolveSibling(file.getFileName() + ".new");
        try (FileChannel channel = FileChannel.open(
                draft, StandardOpenOption.CREATE, StandardOpenOption.TRUNCATE_EXISTING, StandardOpenOption.WRITE)) {
            CRC32C checksum = new CRC32C();
            DataOutputStream out = new DataOutputStream(new BufferedOutputStream(
                    new CheckedOutputStream(Channels.newOutputStream(channel), checksum), BUFFER));
            writeHead(out, snapshot);
            RecordWriter records = new RecordWriter(out);
            for (EffectiveRecord record : snapshot.view().directory()) {
                records.write(record);
            }
            snapshot.view().entries().forEachOrdered(records::write);
            out.writeByte(END);
            out.flush();
            out.writeInt((int) checksum.getValue());
            out.flush();
            channel.force(true);
        } catch (UncheckedIOException e) {
            throw new IOException(e.getCause());
        }
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        try (FileChannel folder = FileChannel.open(file.toAbsolutePath().getParent())) {
            folder.force(true);
        }
    }

    /** Throws {@link IOException}, with the cause, for a file that is damaged or of another version. */
    static Replica read(Path file) throws IOException {
        return read(file, WINDOW);
    }

    static Replica read(Path file, int window) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            MappedFile mapped = new MappedFile(channel, window);
            verify(mapped);
            Replica replica = readHead(mapped.rest());
            readRecords(mapped, replica.view);
            return replica;
        } catch (RuntimeException e) {
            throw new IOException("it cannot be read: " + e, e);
        }
    }

    private static void readRecords(MappedFile file, View view) throws IOException {
        Scope scope = Scope.PROVIDER;
        for (int tag = file.rest().get(); tag != END; tag = file.rest().get()) {
            ByteBuffer in = file.rest();
            switch (tag) {
                case JSON -> view.put(Json.read(bytes(in), EffectiveRecord.class));
                case SCOPE -> scope = Scope.parse(text(in));
                case ENTRY -> view.restore(readEntry(in, scope));
                case MAILBOX -> view.put(readMailbox(in));
                default -> throw new IOException("it holds a record of the unknown kind " + tag);
            }
        }
    }

    private static void verify(MappedFile file) throws IOException {
        ByteBuffer in = file.rest();
        if (in.limit() < Long.BYTES + 2 * Integer.BYTES || in.getLong() != MAGIC) {
            throw new IOException("it is not a snapshot");
        }
        int version = in.getInt();
        if (version != VERSION) {
            throw new IOException("it has version %d, and this node reads %d".formatted(version, VERSION));
        }
        if (!file.hasItsChecksum()) {
            throw new IOException("its checksum is wrong");
        }
    }

    private static void writeHead(DataOutputStream out, Snapshot snapshot) throws IOException {
        out.writeLong(MAGIC);
        out.writeInt(VERSION);
        writeText(out, snapshot.topicId());
        out.writeLong(snapshot.generation());
        out.writeLong(snapshot.position());
        out.writeLong(snapshot.syncedAt().toEpochMilli());
        out.writeBoolean(snapshot.skipped().overflowed);
        out.writeInt(snapshot.skipped().records.size());
        for (Map.Entry<String, byte[]> record : snapshot.skipped().records.entrySet()) {
            writeText(out, record.getKey());
            out.writeInt(record.getValue().length);
            out.write(record.getValue());
        }
    }

    private static Replica readHead(ByteBuffer in) {
        String topicId = text(in);
        long generation = in.getLong();
        long position = in.getLong();
        Instant syncedAt = Instant.ofEpochMilli(in.getLong());
        boolean overflowed = in.get() != 0;
        Map<String, byte[]> skipped = new LinkedHashMap<>();
        for (int left = in.getInt(); left > 0; left--) {
            skipped.put(text(in), bytes(in));
        }
        Replica replica = new Replica(new View(), topicId, new Skipped(skipped, overflowed), syncedAt);
        replica.generation = generation;
        replica.position = position;
        return replica;
    }

    private static MailboxRecord readMailbox(ByteBuffer in) {
        Address address = new Address(new LocalPart(text(in)), new DomainName(text(in)));
        long id = in.getLong();
        long domainId = in.getLong();
        long groupId = in.getLong();
        return plainMailbox(address, id, domainId, groupId == NO_GROUP ? null : groupId);
    }

    private static MailboxRecord plainMailbox(Address address, long id, long domainId, @Nullable Long groupId) {
        return new MailboxRecord(EffectiveRecord.SCHEMA, address, id, domainId, groupId, null, null, null, null, null);
    }

    private static SavedEntry readEntry(ByteBuffer in, Scope scope) {
        int flags = in.get();
        Source source = SOURCES.get(in.get());
        String pattern = text(in);
        Instant expiresAt = (flags & EXPIRES) == 0 ? null : Instant.ofEpochSecond(in.getLong(), in.getInt());
        return new SavedEntry(
                source,
                scope,
                (flags & BLOCK) == 0 ? Kind.ALLOW : Kind.BLOCK,
                pattern,
                expiresAt,
                (flags & ENFORCED) != 0);
    }

    private static void writeText(DataOutputStream out, String text) throws IOException {
        byte[] bytes = text.getBytes(UTF_8);
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    private static String text(ByteBuffer in) {
        return new String(bytes(in), UTF_8);
    }

    private static byte[] bytes(ByteBuffer in) {
        byte[] bytes = new byte[in.getInt()];
        in.get(bytes);
        return bytes;
    }

    private static final class RecordWriter {
        private final DataOutputStream out;
        private Scope scope = Scope.PROVIDER;

        RecordWriter(DataOutputStream out) {
            this.out = out;
        }

        void write(EffectiveRecord record) throws IOException {
            if (record instanceof MailboxRecord box
                    && box.equals(plainMailbox(box.address(), box.id(), box.domainId(), box.groupId()))) {
                writeMailbox(box);
            } else {
                out.writeByte(JSON);
                writeText(out, Json.write(record));
            }
        }

        void write(SavedEntry entry) {
            try {
                writeEntry(entry);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private void writeMailbox(MailboxRecord mailbox) throws IOException {
            out.writeByte(MAILBOX);
            writeText(out, mailbox.address().local().value());
            writeText(out, mailbox.address().domain().value());
            out.writeLong(mailbox.id());
            out.writeLong(mailbox.domainId());
            out.writeLong(requireNonNullElse(mailbox.groupId(), NO_GROUP));
        }

        private void writeEntry(SavedEntry entry) throws IOException {
            if (!entry.scope().equals(scope)) {
                scope = entry.scope();
                out.writeByte(SCOPE);
                writeText(out, scope.toString());
            }
            Instant expiresAt = entry.expiresAt();
            out.writeByte(ENTRY);
            out.writeByte((entry.kind() == Kind.BLOCK ? BLOCK : 0)
                    | (entry.enforced() ? ENFORCED : 0)
                    | (expiresAt == null ? 0 : EXPIRES));
            out.writeByte(SOURCES.indexOf(entry.source()));
            writeText(out, entry.canonical());
            if (expiresAt != null) {
                out.writeLong(expiresAt.getEpochSecond());
                out.writeInt(expiresAt.getNano());
            }
        }
    }
}
