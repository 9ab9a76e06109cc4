package dev.sluice.events.address;

import com.ibm.icu.text.IDNA;
import com.ibm.icu.util.ICUException;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Converts domains between U-labels and A-labels by UTS 46, non-transitional: ß stays apart from ss. */
public final class Labels {
    private static final IDNA UTS46 = IDNA.getUTS46Instance(
            IDNA.NONTRANSITIONAL_TO_ASCII | IDNA.NONTRANSITIONAL_TO_UNICODE | IDNA.CHECK_BIDI | IDNA.CHECK_CONTEXTJ);

    /** Faults of shape. Callers judge those themselves, the same way for ASCII names. */
    private static final Set<IDNA.Error> SHAPE = EnumSet.of(
            IDNA.Error.HYPHEN_3_4, IDNA.Error.EMPTY_LABEL, IDNA.Error.LABEL_TOO_LONG, IDNA.Error.DOMAIN_NAME_TOO_LONG);

    /** ICU throws on a label of more than 1,000 characters, and no domain comes near that. */
    private static final int MAX_CONVERTED = 1000;

    private Labels() {}

    /** Empty when the name breaks the rules for international names. Its shape is not checked. */
    public static Optional<String> toAscii(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        if (name.length() > MAX_CONVERTED || (AddressText.isAscii(name) && !lower.contains("xn--"))) {
            return Optional.of(lower);
        }
        IDNA.Info info = new IDNA.Info();
        try {
            String ascii = UTS46.nameToASCII(name, new StringBuilder(), info).toString();
            return SHAPE.containsAll(info.getErrors()) ? Optional.of(ascii) : Optional.empty();
        } catch (ICUException tooLongOnceMapped) {
            return Optional.empty();
        }
    }

    /** The name as people read it; a name that has no such form comes back as it is. */
    public static String toUnicode(String ascii) {
        if (ascii.length() > MAX_CONVERTED || !ascii.contains("xn--")) {
            return ascii;
        }
        IDNA.Info info = new IDNA.Info();
        String unicode = UTS46.nameToUnicode(ascii, new StringBuilder(), info).toString();
        return SHAPE.containsAll(info.getErrors()) ? unicode : ascii;
    }

    /** Host names have no underscore, but the domains of real senders do. */
    public static boolean isLabelCharacter(int c) {
        return (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '-' || c == '_';
    }
}
