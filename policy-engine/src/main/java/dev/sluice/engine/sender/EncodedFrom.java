package dev.sluice.engine.sender;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.james.mime4j.codec.DecodeMonitor;
import org.apache.james.mime4j.codec.DecoderUtil;

/** A From header whose address is inside RFC 2047 words. That is not valid, but mail programs decode it and show it. */
final class EncodedFrom {
    private static final Pattern WORD = Pattern.compile("=\\?[^?]{1,80}+\\?[BbQq]\\?[^?]*+\\?=");
    private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");
    /** mime4j's time grows with the square of the text, and a sender chooses the text. */
    private static final int LONGEST_DECODED = 4096;

    private EncodedFrom() {}

    /** Whether the header has encoded words, and no address outside them. */
    static boolean isEncodedWhole(String header) {
        if (!header.contains("=?")) {
            return false;
        }
        String outside = WORD.matcher(header).replaceAll(" ");
        return !outside.equals(header) && FromHeader.addresses(outside).isEmpty();
    }

    static Set<LooseAddress> addresses(String header) {
        // Mail programs also decode words that stand in quotes.
        String words =
                header.substring(0, Math.min(header.length(), LONGEST_DECODED)).replace('"', ' ');
        String decoded = DecoderUtil.decodeEncodedWords(words, DecodeMonitor.SILENT, ISO_8859_1);
        Set<LooseAddress> found = new LinkedHashSet<>(
                FromHeader.addresses(CONTROL.matcher(decoded).replaceAll(" ")));
        // A word that does not decode can still show an address as it stands.
        found.addAll(FromHeader.addresses(header));
        return found;
    }
}
