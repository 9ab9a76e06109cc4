package dev.sluice.mail.net;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** Reads the lines of a mail protocol, and the data between them, in bounded memory. Each byte is one character. */
public final class LineInput {
    private static final int LONGEST_LINE = 1 << 16;

    private final InputStream in;
    private final byte[] buffer = new byte[16 * 1024];
    private int position;
    private int end;

    public LineInput(InputStream in) {
        this.in = in;
    }

    /** Whether the other side has sent more than was read, as a client that pipelines does. */
    public boolean hasBuffered() {
        return position < end;
    }

    /** A line without its end. Null at the end of the stream. */
    public @Nullable String readLine() throws IOException {
        if (!fill()) {
            return null;
        }
        StringBuilder line = new StringBuilder();
        for (int b = read(); b >= 0 && b != '\n'; b = read()) {
            if (line.length() == LONGEST_LINE) {
                throw new IOException("a line is longer than " + LONGEST_LINE + " bytes");
            }
            if (b != '\r') {
                line.append((char) b);
            }
        }
        return line.toString();
    }

    public byte[] readBytes(int count) throws IOException {
        byte[] bytes = new byte[count];
        for (int done = 0; done < count; ) {
            requireMore();
            int length = Math.min(count - done, end - position);
            System.arraycopy(buffer, position, bytes, done, length);
            position += length;
            done += length;
        }
        return bytes;
    }

    /**
     * Copies SMTP data up to its final dot, without the dots that the sender doubled. Only CR LF ends a line here, so a
     * bare line feed before a dot cannot end the message early and start another.
     */
    public void transferData(OutputStream out) throws IOException {
        while (true) {
            requireMore();
            boolean afterReturn = false;
            if (buffer[position] == '.') {
                position++;
                requireMore();
                if (buffer[position] == '\r') {
                    position++;
                    requireMore();
                    if (buffer[position] == '\n') {
                        position++;
                        return;
                    }
                    out.write('\r');
                    afterReturn = true;
                }
            }
            transferRestOfLine(out, afterReturn);
        }
    }

    private void transferRestOfLine(OutputStream out, boolean startsAfterReturn) throws IOException {
        boolean afterReturn = startsAfterReturn;
        for (boolean ended = false; !ended; ) {
            requireMore();
            int start = position;
            while (position < end && !ended) {
                byte b = buffer[position++];
                ended = afterReturn && b == '\n';
                afterReturn = b == '\r';
            }
            out.write(buffer, start, position - start);
        }
    }

    private int read() throws IOException {
        return fill() ? buffer[position++] & 0xff : -1;
    }

    private void requireMore() throws IOException {
        if (!fill()) {
            throw new EOFException("the connection ended early");
        }
    }

    private boolean fill() throws IOException {
        if (position == end) {
            end = Math.max(0, in.read(buffer));
            position = 0;
        }
        return position < end;
    }
}
