package dev.sluice.mail.message;

import java.util.Locale;

/**
 * One header field as it came, with each byte as one character.
 *
 * @param name in lower case; empty for a line that is no field
 * @param rest whether this is a later piece of a field that was too long to hold at once
 */
public record Field(String name, String raw, boolean rest) {
    public static Field of(String name, String value) {
        return new Field(name.toLowerCase(Locale.ROOT), name + ": " + value + "\r\n", false);
    }

    /** What follows the colon, still folded and with its line end. */
    public String rawValue() {
        return rest ? raw : raw.substring(raw.indexOf(':') + 1);
    }

    /** The value on one line, read as UTF-8. */
    public String value() {
        return Bytes.asText(rawValue().replace("\r", "").replace("\n", "")).strip();
    }
}
