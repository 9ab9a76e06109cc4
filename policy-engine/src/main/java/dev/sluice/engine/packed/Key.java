package dev.sluice.engine.packed;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.events.address.AddressText;
import java.util.regex.Pattern;

/** What the rows of a {@link PackedTable} are found by. It is hashed once, however many tables are asked. */
public final class Key {
    private static final Pattern HALF_A_PAIR = Pattern.compile("\\p{Cs}");

    final byte[] bytes;
    final int hash;

    /** The caller leaves {@code bytes} alone from now on. */
    public Key(byte[] bytes) {
        this.bytes = bytes;
        this.hash = Hashing.ofBytes(bytes, 0, bytes.length);
    }

    /** Half a surrogate pair becomes U+FFFD. Left to the encoder it would be a question mark, which an address can hold. */
    public static Key of(String text) {
        String whole =
                AddressText.isAscii(text) ? text : HALF_A_PAIR.matcher(text).replaceAll("\ufffd");
        return new Key(whole.getBytes(UTF_8));
    }
}
