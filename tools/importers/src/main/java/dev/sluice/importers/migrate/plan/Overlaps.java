package dev.sluice.importers.migrate.plan;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.pattern.AddressPattern;
import dev.sluice.events.pattern.DomainPattern;
import dev.sluice.events.pattern.IpPattern;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.importers.migrate.old.Rule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One scope's entries of one kind, filed so that those which share a sender with a pattern are found quickly. */
final class Overlaps {
    private final List<Filed> all = new ArrayList<>();
    private final List<Filed> inAnyDomain = new ArrayList<>();
    private final Map<String, List<Filed>> byAddress = new HashMap<>();
    private final Map<String, List<Filed>> addressesByDomain = new HashMap<>();
    private final Map<String, List<Filed>> masksByDomain = new HashMap<>();
    private final List<Rule.Sender> ips = new ArrayList<>();

    private record Filed(Rule.Sender rule, String mask) {}

    Overlaps(List<Rule.Sender> entries) {
        entries.forEach(this::add);
    }

    /** An IP is compared only with IPs. */
    Stream<Rule.Sender> with(Pattern pattern) {
        if (pattern instanceof IpPattern ip) {
            return ips.stream()
                    .filter(rule ->
                            rule.pattern() instanceof IpPattern other && (ip.contains(other) || other.contains(ip)));
        }
        String mask = mask(pattern);
        String domain = literalDomain(mask);
        Stream<Filed> candidates = domain.isEmpty()
                ? all.stream()
                : Stream.of(
                                pattern instanceof AddressPattern
                                        ? byAddress.getOrDefault(mask, List.of())
                                        : addressesByDomain.getOrDefault(domain, List.of()),
                                masksByDomain.getOrDefault(domain, List.of()),
                                inAnyDomain)
                        .flatMap(List::stream);
        return candidates.filter(other -> shareAMatch(mask, other.mask())).map(Filed::rule);
    }

    /** Whether some text matches both masks. */
    static boolean shareAMatch(String one, String other) {
        if (endsDiffer(one, other)) {
            return false;
        }
        // reached[j]: some text matches both the first i characters of one, and the first j of the other.
        boolean[] reached = new boolean[other.length() + 1];
        boolean[] before = new boolean[other.length() + 1];
        for (int i = 0; i <= one.length(); i++) {
            boolean[] spare = before;
            before = reached;
            reached = spare;
            for (int j = 0; j <= other.length(); j++) {
                boolean fromAbove = i > 0 && before[j] && (one.charAt(i - 1) == '*' || isStar(other, j));
                boolean fromLeft = j > 0 && reached[j - 1] && (other.charAt(j - 1) == '*' || isStar(one, i));
                boolean both = i > 0 && j > 0 && before[j - 1] && fit(one.charAt(i - 1), other.charAt(j - 1));
                reached[j] = (i == 0 && j == 0) || fromAbove || fromLeft || both;
            }
        }
        return reached[other.length()];
    }

    private static boolean isStar(String mask, int at) {
        return at < mask.length() && mask.charAt(at) == '*';
    }

    private static boolean fit(char one, char other) {
        return one == other || one == '?' || other == '?';
    }

    /** Settles nearly every pair, since domains differ at the end. */
    private static boolean endsDiffer(String one, String other) {
        for (int i = one.length() - 1, j = other.length() - 1; i >= 0 && j >= 0; i--, j--) {
            if (one.charAt(i) == '*' || other.charAt(j) == '*') {
                return false;
            }
            if (!fit(one.charAt(i), other.charAt(j))) {
                return true;
            }
        }
        return false;
    }

    private void add(Rule.Sender rule) {
        Pattern pattern = requireNonNull(rule.pattern());
        if (pattern.isIp()) {
            ips.add(rule);
            return;
        }
        Filed filed = new Filed(rule, mask(pattern));
        String domain = literalDomain(filed.mask());
        all.add(filed);
        if (pattern instanceof AddressPattern) {
            byAddress.computeIfAbsent(filed.mask(), none -> new ArrayList<>(1)).add(filed);
            addressesByDomain
                    .computeIfAbsent(domain, none -> new ArrayList<>(1))
                    .add(filed);
        } else if (domain.isEmpty()) {
            inAnyDomain.add(filed);
        } else {
            masksByDomain.computeIfAbsent(domain, none -> new ArrayList<>(1)).add(filed);
        }
    }

    private static String mask(Pattern pattern) {
        return pattern instanceof DomainPattern ? "*" + pattern.canonical() : pattern.canonical();
    }

    /** Empty if the mask can match in several domains. */
    private static String literalDomain(String mask) {
        String domain = mask.substring(mask.indexOf('@') + 1);
        return domain.indexOf('*') >= 0 || domain.indexOf('?') >= 0 ? "" : domain;
    }
}
