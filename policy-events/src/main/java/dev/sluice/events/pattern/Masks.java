package dev.sluice.events.pattern;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.AddressText;
import dev.sluice.events.address.Labels;
import dev.sluice.events.address.LocalPart;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Brings SpamAssassin masks into canonical form. */
final class Masks {
    private Masks() {}

    static boolean hasWildcard(String text) {
        return text.indexOf('*') >= 0 || text.indexOf('?') >= 0;
    }

    static boolean isWholeDomain(String mask) {
        return mask.startsWith("*@") && !hasWildcard(mask.substring(2));
    }

    static String normalize(String mask) {
        if (mask.chars().allMatch(c -> "*?@.".indexOf(c) >= 0)) {
            throw new MatchesEveryone(mask);
        }
        String text = collapse(AddressText.fold(mask));
        int at = text.indexOf('@');
        if (at < 0) {
            LocalPart.requireCharacters(text);
            return text;
        }
        String local = at == 0 ? "*" : text.substring(0, at);
        LocalPart.requireCharacters(local);
        return local + "@" + domain(text.substring(at + 1));
    }

    /** Writes each run of wildcards as its question marks and then at most one star, which matches the same. */
    static String collapse(String mask) {
        StringBuilder out = new StringBuilder(mask.length());
        boolean star = false;
        for (int i = 0; i < mask.length(); i++) {
            char c = mask.charAt(i);
            if (c == '*') {
                star = true;
            } else {
                out.append(star && c != '?' ? "*" : "").append(c);
                star &= c == '?';
            }
        }
        return out.append(star ? "*" : "").toString();
    }

    /** Half a label has no A-label, so a mask with a wildcard inside an international label stays in Unicode. */
    private static String domain(String mask) {
        List<String> labels = Arrays.stream(mask.split("\\.", -1))
                .map(label -> label(label, mask))
                .toList();
        boolean ascii = labels.stream().allMatch(AddressText::isAscii);
        return labels.stream()
                .map(label -> ascii || hasWildcard(label) ? label : Labels.toUnicode(label))
                .collect(Collectors.joining("."));
    }

    private static String label(String label, String domain) {
        boolean wild = hasWildcard(label);
        String converted = wild ? label : Labels.toAscii(label).orElse("");
        boolean valid = converted
                .codePoints()
                .allMatch(c -> Labels.isLabelCharacter(c) || (wild && (c == '*' || c == '?' || isForeignLetter(c))));
        if (converted.isEmpty() || !valid) {
            throw new InvalidValue(AddressText.shown(domain) + " after the @ can match no domain name");
        }
        return converted;
    }

    private static boolean isForeignLetter(int c) {
        int type = Character.getType(c);
        return c > 0x7f
                && (Character.isLetterOrDigit(c)
                        || type == Character.NON_SPACING_MARK
                        || type == Character.COMBINING_SPACING_MARK);
    }
}
