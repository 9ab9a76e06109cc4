package dev.sluice.events.pattern;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.AddressText;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Ranges of IPs as other programs write them. One may need several entries, so only a file can hold it. */
public final class IpRanges {
    private static final String END = "([0-9]{1,3}(?:\\.[0-9]{1,3}){3}|[0-9a-fA-F]{0,4}(?::[0-9a-fA-F]{0,4}){2,7})";
    private static final Pattern SPAN = Pattern.compile(END + "\\h{0,3}[-\u2013]\\h{0,3}([0-9a-fA-F.:]{1,45})");
    private static final Pattern V4_START = Pattern.compile("[0-9]{1,3}(\\.[0-9]{1,3}){0,2}");
    private static final Pattern V6_START = Pattern.compile("[0-9a-fA-F]{1,4}(:[0-9a-fA-F]{1,4}){2,6}");

    // "*2024*" is a mask for senders, and so is "*1.5*".
    private static final Pattern PARTIAL_WILDCARD =
            Pattern.compile("(?=.*[*?%])([0-9]{1,3}\\.[0-9.*?%]*+|([0-9*?%]++\\.){3}[0-9*?%]++)(/[0-9]{1,2})?");

    private static final int ADVISED = 6;

    private IpRanges() {}

    /** The fewest ranges that cover exactly {@code 192.0.2.10-20}, {@code 192.0.2.10-192.0.2.20} or {@code 192.168.}. */
    public static Optional<List<IpPattern>> read(String text) {
        if (text.contains("@")) {
            return Optional.empty();
        }
        if (text.endsWith(".")) {
            String start = text.substring(0, text.length() - 1);
            return V4_START.matcher(start).matches() ? startingWith(start).map(List::of) : Optional.empty();
        }
        Matcher span = SPAN.matcher(text);
        if (!span.matches()) {
            return Optional.empty();
        }
        String from = span.group(1);
        String to = span.group(2);
        boolean lastOctet = !from.contains(":") && !to.contains(".");
        IpPattern first = IpPattern.parse(from);
        IpPattern last = IpPattern.parse(lastOctet ? from.substring(0, from.lastIndexOf('.') + 1) + to : to);
        if (first.isV4() != last.isV4() || number(first).compareTo(number(last)) > 0) {
            throw new InvalidValue(AddressText.shown(text)
                    + " is not a range of IPs: write its lowest address first, and both in one IP version");
        }
        return Optional.of(cover(number(first), number(last)));
    }

    /** The addresses that start with whole octets or groups, such as {@code 192.0.2} or {@code 2001:db8:1}. */
    public static Optional<IpPattern> startingWith(String text) {
        if (V4_START.matcher(text).matches()) {
            int octets = count(text, '.') + 1;
            return Optional.of(IpPattern.parse(text + ".0".repeat(4 - octets) + "/" + 8 * octets));
        }
        return V6_START.matcher(text).matches()
                ? Optional.of(IpPattern.parse(text + "::/" + 16 * (count(text, ':') + 1)))
                : Optional.empty();
    }

    /** Refuses IPs that would otherwise be read as a domain or as a mask for senders, and never match. */
    static void refuseAsSender(String text) {
        if (!text.contains("@")
                && PARTIAL_WILDCARD.matcher(text).matches()
                && text.chars().anyMatch(Character::isDigit)) {
            throw new InvalidValue(AddressText.shown(text)
                    + " is an IP with a wildcard in part of a number: write a CIDR range, as in 203.0.113.0/24");
        }
        read(text).ifPresent(ranges -> {
            throw new InvalidValue("%s is a range of IPs: write it as CIDR (%s%s), or import it in a file"
                    .formatted(
                            AddressText.shown(text),
                            ranges.stream()
                                    .limit(ADVISED)
                                    .map(IpPattern::canonical)
                                    .collect(Collectors.joining(", ")),
                            ranges.size() > ADVISED ? ", ..." : ""));
        });
    }

    private static List<IpPattern> cover(BigInteger first, BigInteger last) {
        List<IpPattern> ranges = new ArrayList<>();
        BigInteger start = first;
        while (start.compareTo(last) <= 0) {
            int fitting = last.subtract(start).add(BigInteger.ONE).bitLength() - 1;
            int free = start.signum() == 0 ? fitting : Math.min(fitting, start.getLowestSetBit());
            ranges.add(new IpPattern(start.shiftRight(64).longValue(), start.longValue(), IpPattern.ALL_BITS - free));
            start = start.add(BigInteger.ONE.shiftLeft(free));
        }
        return ranges;
    }

    private static BigInteger number(IpPattern address) {
        return new BigInteger(
                1,
                ByteBuffer.allocate(16)
                        .putLong(address.high())
                        .putLong(address.low())
                        .array());
    }

    private static int count(String text, char separator) {
        return (int) text.chars().filter(c -> c == separator).count();
    }
}
