package dev.sluice.mail.saved;

import dev.sluice.mail.message.Bytes;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Goes through the messages of one saved file, a single message or an mbox, each in turn as a file of its own. */
public final class SavedMail implements Closeable {
    private static final String SEPARATOR = "From ";
    private static final int LONGEST_PIECE = 1 << 16;

    private final InputStream in;
    private final Path current;
    private final boolean mbox;
    private String line;
    private String sender = "";

    public SavedMail(Path file) throws IOException {
        in = new BufferedInputStream(Files.newInputStream(file));
        current = Files.createTempFile("sluice-check", ".eml");
        line = readPiece().replaceFirst("^\u00ef\u00bb\u00bf", "");
        while (!line.isEmpty() && line.isBlank()) {
            line = readPiece();
        }
        mbox = isSeparator(line);
    }

    /** Whether the file starts as mail does. */
    public boolean isMail() {
        int colon = line.indexOf(':');
        return mbox || (colon > 0 && line.substring(0, colon).strip().matches("[A-Za-z][A-Za-z0-9_.-]*"));
    }

    public boolean hasNext() {
        return !line.isEmpty();
    }

    /** The file is reused for the message after it. */
    public Path next() throws IOException {
        if (mbox) {
            String word = line.substring(SEPARATOR.length()).strip().split(" ", -1)[0];
            sender = word.contains("@") ? Bytes.asText(word) : "";
            line = readPiece();
        }
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(current))) {
            boolean atLineStart = true;
            for (; !line.isEmpty() && !(mbox && atLineStart && isDatedSeparator(line)); line = readPiece()) {
                boolean quoted = mbox
                        && atLineStart
                        && line.startsWith(">")
                        && line.replaceFirst("^>+", "").startsWith(SEPARATOR);
                Bytes.write(out, quoted ? line.substring(1) : line);
                atLineStart = line.endsWith("\n");
            }
        }
        return current;
    }

    /** The envelope sender that an mbox gives for the last message, or empty. */
    public String sender() {
        return sender;
    }

    @Override
    public void close() throws IOException {
        in.close();
        Files.deleteIfExists(current);
    }

    private static boolean isSeparator(String line) {
        return line.startsWith(SEPARATOR)
                && !line.substring(SEPARATOR.length()).stripLeading().startsWith(":");
    }

    /** Not every program quotes a body line that starts with "From ", so a later separator must have its time. */
    private static boolean isDatedSeparator(String line) {
        return isSeparator(line)
                && line.length() < 1000
                && line.matches("(?s).* [0-9]{1,2} [0-9]{2}:[0-9]{2}.*[0-9]{4}.*");
    }

    private String readPiece() throws IOException {
        StringBuilder piece = new StringBuilder();
        for (int b = in.read(); b >= 0; b = in.read()) {
            piece.append((char) b);
            if (b == '\n' || piece.length() == LONGEST_PIECE) {
                break;
            }
        }
        return piece.toString();
    }
}
