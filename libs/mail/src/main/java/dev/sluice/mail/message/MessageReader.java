package dev.sluice.mail.message;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads a message's header field by field, in bounded memory, and then hands over the rest untouched. */
public final class MessageReader implements Closeable {
    private static final int LONGEST_PIECE = 128 * 1024;

    private final InputStream in;
    private @Nullable String unfinished;

    public MessageReader(RawMessage message) throws IOException {
        in = message.open();
    }

    /** Null at the end of the header. */
    public @Nullable Field next() throws IOException {
        if (unfinished == null && atEndOfHeader()) {
            return null;
        }
        StringBuilder raw = new StringBuilder();
        boolean whole = false;
        while (!whole && raw.length() < LONGEST_PIECE) {
            int b = in.read();
            if (b >= 0) {
                raw.append((char) b);
            }
            whole = b < 0 || (b == '\n' && !continues());
        }
        Field field = new Field(unfinished != null ? unfinished : nameOf(raw), raw.toString(), unfinished != null);
        unfinished = whole ? null : field.name();
        return field;
    }

    void skipHeader() throws IOException {
        Field field = next();
        while (field != null) {
            field = next();
        }
    }

    /** Copies the empty line after the header, and the body. */
    public void transferRest(OutputStream out) throws IOException {
        in.transferTo(out);
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private boolean atEndOfHeader() throws IOException {
        in.mark(2);
        int first = in.read();
        boolean end = first < 0 || first == '\n' || (first == '\r' && in.read() == '\n');
        in.reset();
        return end;
    }

    private boolean continues() throws IOException {
        in.mark(1);
        int next = in.read();
        in.reset();
        return next == ' ' || next == '\t';
    }

    private static String nameOf(StringBuilder raw) {
        int colon = raw.indexOf(":");
        String name = colon < 0 ? "" : raw.substring(0, colon).strip();
        return name.chars().allMatch(c -> c > ' ' && c < 0x7f) ? name.toLowerCase(Locale.ROOT) : "";
    }
}
