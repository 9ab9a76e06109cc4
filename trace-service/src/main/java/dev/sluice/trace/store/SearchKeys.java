package dev.sluice.trace.store;

import dev.sluice.events.address.AddressText;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The hashes by which messages are indexed. They are stored, so they can never change. */
public final class SearchKeys {
    /** Stands for all keys of a message that has more than its two columns hold. Every search reads these too. */
    public static final int SEVERAL = 0;

    /** Under a country's domain these are no one's own, as in {@code co.uk}. */
    private static final Set<String> SHARED = Set.of("ac", "co", "com", "edu", "gov", "ne", "net", "or", "org");

    private SearchKeys() {}

    /** The same for all forms of one address: with and without a BATV tag and a {@code +tag}. */
    public static int ofAddress(String address) {
        int at = Math.max(0, address.lastIndexOf('@'));
        int start = address.startsWith("prvs=") ? address.indexOf('=', "prvs=".length()) + 1 : 0;
        String local = address.substring(start < at ? start : 0, at);
        int plus = local.indexOf('+');
        return hash((plus < 0 ? local : local.substring(0, plus)) + address.substring(at));
    }

    /** The same for a domain and all its subdomains. Null for one such as {@code co.uk}, where they differ. */
    public static @Nullable Integer ofSite(String domain) {
        int last = domain.lastIndexOf('.');
        int second = domain.lastIndexOf('.', last - 1);
        if (last > 0
                && domain.length() - last == ".uk".length()
                && SHARED.contains(domain.substring(second + 1, last))) {
            return second < 0 ? null : hash(domain.substring(domain.lastIndexOf('.', second - 1) + 1));
        }
        return hash(domain.substring(second + 1));
    }

    public static int ofId(String id) {
        return hash(bareId(id));
    }

    /** A queue id or Message-ID as it compares: what SQL's {@code btrim(lower(id), '<>')} gives. */
    public static String bareId(String id) {
        int start = 0;
        int end = id.length();
        while (start < end && "<>".indexOf(id.charAt(start)) >= 0) {
            start++;
        }
        while (end > start && "<>".indexOf(id.charAt(end - 1)) >= 0) {
            end--;
        }
        char[] bare = id.substring(start, end).toCharArray();
        for (int i = 0; i < bare.length; i++) {
            bare[i] = bare[i] < 0x80 ? Character.toLowerCase(bare[i]) : bare[i];
        }
        return new String(bare);
    }

    /** A subject, or a part of one, as it compares. */
    public static String folded(String subject) {
        return AddressText.fold(subject).replace('ς', 'σ');
    }

    private static int hash(String text) {
        int hash = text.hashCode();
        return hash == SEVERAL ? 1 : hash;
    }
}
