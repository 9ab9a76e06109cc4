package dev.sluice.mail.smtp;

import java.io.IOException;
import java.io.OutputStream;

/** Writes a message. If it fails half-way, the server gets no end of data and so no message. */
@FunctionalInterface
public interface Content {
    void writeTo(OutputStream out) throws IOException;
}
