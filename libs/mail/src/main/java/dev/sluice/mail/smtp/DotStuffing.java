package dev.sluice.mail.smtp;

import java.io.IOException;
import java.io.OutputStream;

/** Doubles a dot after any line feed: a server that takes a bare one for a line end must not see the data end there. */
final class DotStuffing extends OutputStream {
    private final OutputStream out;
    private int last = '\n';
    private boolean atLineStart = true;

    DotStuffing(OutputStream out) {
        this.out = out;
    }

    @Override
    public void write(int b) throws IOException {
        write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        int start = offset;
        for (int i = offset; i < offset + length; i++) {
            if (bytes[i] == '.' && last == '\n') {
                out.write(bytes, start, i + 1 - start);
                start = i;
            }
            atLineStart = last == '\r' && bytes[i] == '\n';
            last = bytes[i];
        }
        out.write(bytes, start, offset + length - start);
    }

    /** The line that ends the data. */
    String finalDot() {
        return atLineStart ? "." : "\r\n.";
    }
}
