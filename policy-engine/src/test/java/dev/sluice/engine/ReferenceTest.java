package dev.sluice.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Dialect;
import dev.sluice.events.pattern.PatternLimits;
import dev.sluice.events.scope.Scope;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Holds the index equal to the list rules written as plainly as they can be: a scan, with regular expressions. */
class ReferenceTest {
    private static final List<Scope> CHAIN = List.of(Host.ANN, Host.GROUP, Host.DOMAIN, Host.ACCOUNT, Scope.PROVIDER);

    @Property(seed = "1", tries = 150)
    void theIndexPicksAnEntryThatTheRulesAllow(@ForAll long seed) {
        Random random = new Random(seed);
        Host host = new Host();
        int scopes = 1 + random.nextInt(CHAIN.size());
        for (int round = 0; round < 4; round++) {
            for (int i = random.nextInt(60); i > 0; i--) {
                host.put(entry(random, scopes));
            }
            host.entries().stream()
                    .map(EntryRecord::key)
                    .sorted()
                    .filter(key -> random.nextInt(3) == 0)
                    .forEach(host::remove);
            if (random.nextBoolean()) {
                host.restart();
            }
            View copy = new View();
            host.view.records().forEach(copy::put);
            assertThat(copy.size())
                    .isEqualTo(host.view.size())
                    .isEqualTo(host.entries().size() + 3);
            for (int i = 0; i < 15; i++) {
                Mail mail = mail(random);
                Decision decision = host.decide(mail);
                List<String> winners = winners(host.entries(), mail).stream()
                        .map(entry -> entry.kind().spelling() + "_entry " + entry.pattern())
                        .toList();
                assertThat(decision.reason().rule().spelling() + " "
                                + decision.reason().pattern())
                        .as("%s", mail)
                        .isIn(winners.isEmpty() ? List.of("no_score null") : winners);
                assertThat(copy.decide(mail, Host.NOW)).isEqualTo(decision);
            }
        }
    }

    @Property(seed = "2", tries = 5000)
    void anyTextGetsAVerdict(@ForAll("noise") String text) {
        Host host = new Host().block(Host.DOMAIN, "*a?*").allow(Host.ANN, "*ü*");
        assertThat(host.decide(new Mail("ann@example.com", text, text, text, null, text, text))
                        .reason()
                        .rule())
                .isNotEqualTo(Rule.UNKNOWN_RECIPIENT);
        assertThat(host.decide(Mail.ofEnvelope(text + "@example.com", "", "")).verdict())
                .isEqualTo(Verdict.CLEAN);
    }

    @Provide
    Arbitrary<String> noise() {
        return Arbitraries.oneOf(
                        Arbitraries.of(
                                "@",
                                "<",
                                ">",
                                "\"",
                                "\\",
                                "(",
                                ")",
                                ":",
                                ",",
                                " ",
                                ".",
                                "=",
                                "+",
                                "srs0=",
                                "srs1=",
                                "prvs=",
                                "=?utf-8?q?",
                                "=?x?B?",
                                "?=",
                                "=00",
                                "xn--",
                                "ü",
                                "a",
                                "::",
                                "1",
                                "%",
                                "["),
                        Arbitraries.strings().ofMaxLength(2))
                .list()
                .ofMaxSize(12)
                .map(pieces -> String.join("", pieces));
    }

    private static List<EntryRecord> winners(List<EntryRecord> entries, Mail mail) {
        List<EntryRecord> left = entries.stream()
                .filter(entry -> (entry.expiry() == null || entry.expiry().isAfter(Host.NOW)) && matches(entry, mail))
                .toList();
        boolean enforced = left.stream().anyMatch(EntryRecord::enforced);
        left = lowest(left, entry -> entry.enforced() ? 0 : 1);
        left = lowest(left, entry -> CHAIN.indexOf(entry.scope()) * (enforced ? -1 : 1));
        left = lowest(left, entry -> vagueness(entry.pattern().canonical()));
        return lowest(left, entry -> entry.kind() == Kind.BLOCK ? 0 : 1);
    }

    private static List<EntryRecord> lowest(List<EntryRecord> entries, Function<EntryRecord, Integer> measure) {
        int least = entries.stream().mapToInt(measure::apply).min().orElse(0);
        return entries.stream().filter(entry -> measure.apply(entry) == least).toList();
    }

    private static int vagueness(String pattern) {
        if (pattern.contains("*") || pattern.contains("?")) {
            return 5000 - pattern.replaceAll("[*?]", "").length();
        }
        if (pattern.contains("/")) {
            return 4000 - Integer.parseInt(pattern.split("/")[1]);
        }
        return pattern.startsWith("@") ? 3 : pattern.contains("@") ? 1 : 2;
    }

    private static boolean matches(EntryRecord entry, Mail mail) {
        String pattern = entry.pattern().canonical();
        if (entry.pattern().isIp()) {
            String[] parts = (pattern + "/32").split("/");
            return bits(mail.clientIp()).startsWith(bits(parts[0]).substring(0, Integer.parseInt(parts[1])));
        }
        boolean block = entry.kind() == Kind.BLOCK;
        boolean spfOk = !"fail".equals(mail.spf());
        boolean dmarcOk = !"fail".equals(mail.dmarc());
        List<String> tried = new ArrayList<>();
        boolean spfPassed = "pass".equals(mail.spf());
        boolean oneAddress = pattern.matches("[^*?@][^*?]*");
        if (block
                || (spfOk
                        && (dmarcOk || (spfPassed && oneAddress))
                        && isTrusted(entry, oneAddress, mail, mail.sender(), spfPassed))) {
            tried.add(mail.sender());
        }
        boolean authorVouchedFor = "pass".equals(mail.dmarc())
                || (spfPassed && mail.sender().endsWith(mail.headerFrom().replaceFirst(".*@", "@")));
        if (block
                || (dmarcOk
                        && (spfOk || "pass".equals(mail.dmarc()))
                        && isTrusted(entry, oneAddress, mail, mail.headerFrom(), authorVouchedFor)
                        && Stream.of(mail.headerFrom().split(", ")).distinct().count() == 1)) {
            tried.addAll(List.of(mail.headerFrom().split(", ")));
        }
        if (block) {
            tried.addAll(tried.stream()
                    .map(address -> address.replaceFirst("^srs0=h=t=([^=]*)=(.*)@.*", "$2@$1"))
                    .toList());
        }
        String regex = pattern.replace(".", "\\.")
                .replace("+", "\\+")
                .replace("?", ".")
                .replace("*", ".*")
                .replaceFirst("^@", ".*@");
        return tried.stream()
                .flatMap(address -> Stream.of(
                        address,
                        address.replaceFirst("^prvs=t=", ""),
                        address.replaceFirst("^prvs=t=", "").replaceFirst("\\+.*@", "@")))
                .anyMatch(address -> !address.isEmpty() && address.matches(regex));
    }

    private static boolean isTrusted(
            EntryRecord entry, boolean oneAddress, Mail mail, String sender, boolean vouchedFor) {
        boolean checked = !"none".equals(mail.spf()) || !"none".equals(mail.dmarc());
        return vouchedFor || (entry.verified() == null && (oneAddress || !checked || !sender.endsWith("@example.com")));
    }

    private static String bits(String ip) {
        return Stream.of(ip.split("\\."))
                .map(octet ->
                        Integer.toBinaryString(256 + Integer.parseInt(octet)).substring(1))
                .collect(Collectors.joining());
    }

    private static EntryRecord entry(Random random, int scopes) {
        int free = random.nextInt(9);
        String typed = switch (random.nextInt(8)) {
            case 0 -> address(random);
            case 1 -> domain(random);
            case 2 -> "192.0.%d.%d/%d".formatted(random.nextInt(4), random.nextInt(256) >> free << free, 32 - free);
            default -> mask(random);
        };
        Instant expiry = random.nextInt(5) == 0 ? Host.NOW.plusSeconds(random.nextInt(3) - 1) : null;
        Kind kind = pick(random, Kind.values());
        boolean verified = kind == Kind.ALLOW && !typed.contains("/") && random.nextInt(3) == 0;
        return Host.entry(CHAIN.get(random.nextInt(scopes)), kind, typed, random.nextInt(12) == 0, expiry, verified);
    }

    private static String mask(Random random) {
        StringBuilder mask = new StringBuilder(address(random));
        for (int cuts = 1 + random.nextInt(4); cuts > 0; cuts--) {
            int at = random.nextInt(mask.length());
            boolean star = random.nextBoolean();
            mask.replace(at, at + (star ? random.nextInt(7) : 1), star ? "*" : "?");
        }
        try {
            return Dialect.SLUICE.parse(mask.toString(), PatternLimits.NONE).spelling();
        } catch (InvalidValue matchesAllOrNone) {
            return mask(random);
        }
    }

    private static Mail mail(Random random) {
        String sender = switch (random.nextInt(6)) {
            case 0 -> "";
            case 1 -> "prvs=t=" + address(random);
            case 2 -> "srs0=h=t=" + domain(random) + "=" + local(random) + "@fwd.example";
            default -> address(random);
        };
        String from = address(random) + (random.nextInt(5) == 0 ? ", " + address(random) : "");
        return new Mail(
                "ann@example.com",
                sender,
                from,
                "192.0.%d.%d".formatted(random.nextInt(5), random.nextInt(256)),
                null,
                pick(random, "pass", "fail", "softfail", "none"),
                pick(random, "pass", "fail", "none", "none"));
    }

    private static String address(Random random) {
        return local(random) + "@" + domain(random);
    }

    private static String local(Random random) {
        return pick(random, "ann", "joann", "anna", "ads", "x", "åsa") + pick(random, "", "", "1", "+x");
    }

    private static String domain(Random random) {
        if (random.nextInt(4) == 0) {
            return "example.com";
        }
        return pick(random, "", "", "my", "a.")
                + pick(random, "shop", "bank", "aaaa", "b")
                + pick(random, ".example", ".test", ".example.net");
    }

    @SafeVarargs
    private static <T> T pick(Random random, T... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
