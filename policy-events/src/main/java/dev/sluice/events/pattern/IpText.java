package dev.sluice.events.pattern;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.AddressText;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Reads IP addresses strictly, so that text with two readings has none, and writes them as RFC 5952 does. */
final class IpText {
    private static final int GROUPS = 8;
    private static final int MAX_LENGTH = 64;

    private IpText() {}

    /** Takes off the brackets and the {@code IPv6:} of SMTP's address literals. */
    static String bare(String lowerCase) {
        String text = lowerCase.startsWith("[") && lowerCase.endsWith("]")
                ? lowerCase.substring(1, lowerCase.length() - 1)
                : lowerCase;
        return text.startsWith("ipv6:") ? text.substring("ipv6:".length()) : text;
    }

    /** Whether whoever typed this meant an IP, valid or not. */
    static boolean isMeant(String text) {
        if (text.contains("@")) {
            return false;
        }
        if (text.contains(":")) {
            return text.indexOf(':') != text.lastIndexOf(':');
        }
        String[] parts = text.split("[./]", -1);
        return Arrays.stream(parts).allMatch(part -> isDigits(part) || isWildcard(part))
                && Arrays.stream(parts).anyMatch(IpText::isDigits);
    }

    static Optional<IpPattern> client(String text) {
        long v4 = readV4(text);
        if (v4 >= 0) {
            return Optional.of(new IpPattern(0, IpPattern.V4_MAPPED | v4, IpPattern.ALL_BITS));
        }
        String bare = bare(text.strip().toLowerCase(Locale.ROOT));
        int zone = bare.contains(":") ? bare.indexOf('%') : -1;
        return Optional.ofNullable(address(zone < 0 ? bare : bare.substring(0, zone)));
    }

    static IpPattern parse(String text) {
        if (text.endsWith("%") || text.endsWith("*")) {
            return octetRange(text);
        }
        int slash = text.indexOf('/');
        IpPattern address = address(slash < 0 ? text : bare(text.substring(0, slash)));
        if (address == null) {
            throw refused(text, "write four numbers from 0 to 255 with no leading zeros, or an IPv6 address");
        }
        if (slash < 0) {
            return address;
        }
        int offset = text.contains(":") ? 0 : IpPattern.V4_OFFSET;
        int prefix = readNumber(text, slash + 1, text.length());
        if (prefix < 0 || offset + prefix > IpPattern.ALL_BITS) {
            throw refused(text, "the number after the slash must be from 1 to " + (IpPattern.ALL_BITS - offset));
        }
        int bits = offset + prefix;
        IpPattern range =
                new IpPattern(address.high() & IpPattern.mask(bits), address.low() & IpPattern.mask(bits - 64), bits);
        if (range.high() != address.high() || range.low() != address.low()) {
            throw refused(text, "it has two readings; write %s or %s".formatted(address, range));
        }
        return range;
    }

    private static IpPattern octetRange(String text) {
        String[] octets = text.split("\\.", -1);
        int fixed = octets.length;
        while (fixed > 0 && isWildcard(octets[fixed - 1])) {
            octets[--fixed] = "0";
        }
        long v4 = readV4(String.join(".", octets));
        if (v4 < 0) {
            throw refused(
                    text,
                    "a wildcard stands for whole last octets of four, as in 192.0.%.%; or write a CIDR range, as in 192.0.2.0/24");
        }
        return new IpPattern(0, IpPattern.V4_MAPPED | v4, IpPattern.V4_OFFSET + 8 * fixed);
    }

    private static @Nullable IpPattern address(String text) {
        if (text.contains(":")) {
            return text.length() > MAX_LENGTH ? null : readV6(text);
        }
        long v4 = readV4(text);
        return v4 < 0 ? null : new IpPattern(0, IpPattern.V4_MAPPED | v4, IpPattern.ALL_BITS);
    }

    /** The 32 bits, or -1. */
    private static long readV4(String text) {
        long value = 0;
        int start = 0;
        for (int octet = 0; octet < 4; octet++) {
            int end = octet < 3 ? text.indexOf('.', start) : text.length();
            int number = readNumber(text, start, end);
            if (number < 0 || number > 255) {
                return -1;
            }
            value = (value << 8) | number;
            start = end + 1;
        }
        return value;
    }

    /** Up to three digits, or -1. A leading zero means octal to some programs, so it is refused. */
    private static int readNumber(String text, int start, int end) {
        if (end <= start || end - start > 3 || (end - start > 1 && text.charAt(start) == '0')) {
            return -1;
        }
        int number = 0;
        for (int i = start; i < end; i++) {
            char c = text.charAt(i);
            if (c < '0' || c > '9') {
                return -1;
            }
            number = number * 10 + (c - '0');
        }
        return number;
    }

    private static @Nullable IpPattern readV6(String text) {
        int tail = text.lastIndexOf(':') + 1;
        long v4 = readV4(text.substring(tail));
        String hex = v4 < 0 ? text : "%s%x:%x".formatted(text.substring(0, tail), v4 >> 16, v4 & 0xffff);
        int gap = hex.indexOf("::");
        String[] before = groups(gap < 0 ? hex : hex.substring(0, gap));
        String[] after = groups(gap < 0 ? "" : hex.substring(gap + 2));
        int missing = GROUPS - before.length - after.length;
        if (gap < 0 ? missing != 0 : missing < 1) {
            return null;
        }
        long[] halves = new long[2];
        for (int i = 0; i < GROUPS; i++) {
            int inAfter = i - before.length - missing;
            String group = i < before.length ? before[i] : inAfter < 0 ? "0" : after[inAfter];
            if (group.isEmpty() || group.length() > 4 || !group.chars().allMatch(HexFormat::isHexDigit)) {
                return null;
            }
            halves[i / 4] = (halves[i / 4] << 16) | HexFormat.fromHexDigits(group);
        }
        return new IpPattern(halves[0], halves[1], IpPattern.ALL_BITS);
    }

    private static String[] groups(String text) {
        return text.isEmpty() ? new String[0] : text.split(":", -1);
    }

    static String formatV4(long low) {
        return ((low >> 24) & 255) + "." + ((low >> 16) & 255) + "." + ((low >> 8) & 255) + "." + (low & 255);
    }

    static String formatV6(long high, long low) {
        int[] groups = new int[GROUPS];
        int gapEnd = 0;
        int gapLength = 0;
        int zeros = 0;
        for (int i = 0; i < GROUPS; i++) {
            groups[i] = (int) ((i < 4 ? high : low) >>> (48 - 16 * (i % 4))) & 0xffff;
            zeros = groups[i] == 0 ? zeros + 1 : 0;
            if (zeros > gapLength) {
                gapLength = zeros;
                gapEnd = i + 1;
            }
        }
        return gapLength < 2
                ? join(groups, 0, GROUPS)
                : join(groups, 0, gapEnd - gapLength) + "::" + join(groups, gapEnd, GROUPS);
    }

    private static String join(int[] groups, int from, int to) {
        StringJoiner joined = new StringJoiner(":");
        for (int i = from; i < to; i++) {
            joined.add(Integer.toHexString(groups[i]));
        }
        return joined.toString();
    }

    private static boolean isDigits(String part) {
        return !part.isEmpty() && part.chars().allMatch(c -> c >= '0' && c <= '9');
    }

    private static boolean isWildcard(String part) {
        return part.equals("%") || part.equals("*");
    }

    private static InvalidValue refused(String text, String fix) {
        return new InvalidValue("%s is not an IP address or range: %s".formatted(AddressText.shown(text), fix));
    }
}
