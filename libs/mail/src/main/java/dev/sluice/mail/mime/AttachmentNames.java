package dev.sluice.mail.mime;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.settings.AttachmentRules;
import dev.sluice.mail.message.RawMessage;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What attachment rules look at: the media types of a message's parts, their file names, and the names in a zip. */
public final class AttachmentNames {
    private static final int MOST_KINDS = 500;
    private static final int LONGEST_ENDING = 60;
    private static final int ZIP_START = 0x504b0304;
    private static final int ZIP_DIRECTORY_ENTRY = 0x02014b50;
    private static final int ENTRY_BEFORE_NAME = 46;
    private static final int NAME_LENGTH_AT = 28;
    private static final int LONGEST_ENTRY = ENTRY_BEFORE_NAME + 0xffff;
    private static final int LONGEST_IN_ZIP = 512;
    private static final int MOST_ZIP_ENTRIES = 100_000;

    /** Only an ending decides, so one name is kept for each. */
    private final Map<String, String> byEnding = new LinkedHashMap<>();

    private int zipEntries;

    private AttachmentNames() {}

    /** It has {@link AttachmentRules#UNREADABLE} for a message that cannot be read to its end. Nothing is unpacked. */
    public static List<String> of(RawMessage message) throws IOException {
        AttachmentNames found = new AttachmentNames();
        try (InputStream in = message.open()) {
            if (!MimeParts.walk(in, found::visit)) {
                found.byEnding.put(AttachmentRules.UNREADABLE, AttachmentRules.UNREADABLE);
            }
        }
        return List.copyOf(found.byEnding.values());
    }

    private void visit(MimeParts.Part part, InputStream content) throws IOException {
        if (part.attached() || !part.names().isEmpty() || !part.type().matches("text/(plain|html)")) {
            keep(part.type(), Typed.shortened(part.type()));
        }
        part.names().forEach(this::addName);
        byte[] start = content.readNBytes(Integer.BYTES);
        boolean namedZip = part.type().contains("zip")
                || part.names().stream()
                        .anyMatch(name -> AttachmentRules.asShown(name).endsWith(".zip"));
        if (namedZip || (start.length == Integer.BYTES && ByteBuffer.wrap(start).getInt() == ZIP_START)) {
            readZip(content);
        }
    }

    /** Looks for the entries of a zip's directory wherever they are, which also finds those of a zip that is stored in it. */
    private void readZip(InputStream content) throws IOException {
        ByteBuffer window = ByteBuffer.allocate(2 * LONGEST_ENTRY).order(ByteOrder.LITTLE_ENDIAN);
        for (boolean more = true; more; window.compact()) {
            window.position(
                    window.position() + content.readNBytes(window.array(), window.position(), window.remaining()));
            more = !window.hasRemaining();
            window.flip();
            int end = Math.max(0, window.limit() - (more ? LONGEST_ENTRY : ENTRY_BEFORE_NAME));
            for (int at = 0; at < end; at++) {
                if (window.get(at) == 'P' && window.getInt(at) == ZIP_DIRECTORY_ENTRY) {
                    int nameEnd =
                            Math.min(window.limit(), at + ENTRY_BEFORE_NAME + window.getChar(at + NAME_LENGTH_AT));
                    int nameStart = Math.max(at + ENTRY_BEFORE_NAME, nameEnd - LONGEST_IN_ZIP);
                    addName(new String(window.array(), nameStart, nameEnd - nameStart, UTF_8));
                    if (++zipEntries > MOST_ZIP_ENTRIES) {
                        throw new InvalidValue("too many files in zips");
                    }
                }
            }
            window.position(end);
        }
    }

    private void addName(String name) {
        String shown = AttachmentRules.asShown(name);
        String file = shown.substring(Math.max(
                Math.max(shown.lastIndexOf('/'), shown.lastIndexOf('\\')) + 1, shown.length() - LONGEST_ENDING));
        int last = file.lastIndexOf('.');
        if (last >= 0) {
            int before = file.lastIndexOf('.', last - 1);
            keep(file.substring(before >= 0 && last - before <= ".tar".length() ? before : last), file);
        }
    }

    private void keep(String ending, String name) {
        byEnding.putIfAbsent(ending, name);
        if (byEnding.size() > MOST_KINDS) {
            throw new InvalidValue("too many kinds of attachment");
        }
    }
}
