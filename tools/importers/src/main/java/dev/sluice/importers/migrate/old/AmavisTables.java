package dev.sluice.importers.migrate.old;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Dialect;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.pattern.PatternLimits;
import dev.sluice.importers.source.Tables;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Reads Amavis's four tables, which iRedAPD shares. The rows of {@code users} stand for their policies, and those of
 * {@code wblist} for their senders, so a policy or a sender is listed on its own only when nothing uses it.
 */
public final class AmavisTables {
    private static final List<String> POLICY =
            List.of("spam_lover", "bypass_spam_checks", "spam_tag2_level", "spam_kill_level", "spam_subject_tag2");

    private final OldSettings settings = new OldSettings("Amavis", OldSettings.Precedence.BY_PRIORITY);
    private final Globs globs;
    private final Map<String, Tables.Row> policies = new LinkedHashMap<>();
    private final Map<String, Tables.Row> senders = new LinkedHashMap<>();
    private final Map<String, Tables.Row> users = new HashMap<>();
    private final Set<String> usedPolicies = new HashSet<>();
    private final Set<String> usedSenders = new HashSet<>();

    public AmavisTables(boolean withBareDomains) {
        this.globs = new Globs(settings, withBareDomains);
        settings.notes()
                .addAll(List.of(
                        "Amavis treats a blocked sender's mail as at the kill level. Sluice takes it as spam, and discards none of it. With --kill-level hold it is held.",
                        "The policies' other columns, such as those for viruses and quarantines, are not read."));
    }

    /** For an Amavis that has no database. */
    public OldSettings none() {
        return settings;
    }

    public OldSettings read(Tables tables) throws SQLException {
        tables.each("policy", List.of("id"), POLICY, row -> policies.put(row.text("id"), row));
        tables.each("mailaddr", List.of("id", "email"), List.of("priority"), row -> senders.put(row.text("id"), row));
        tables.each("users", List.of("id", "priority", "policy_id", "email"), this::addUser);
        tables.each("wblist", List.of("rid", "sid", "wb"), this::addListed);
        policies.keySet().stream()
                .filter(id -> !usedPolicies.contains(id))
                .forEach(id -> settings.row("policy: " + id).leave("No user has it."));
        senders.forEach((id, sender) -> {
            if (!usedSenders.contains(id)) {
                settings.row("mailaddr: " + sender.text("email")).leave("It is on no list.");
            }
        });
        return settings;
    }

    private void addUser(Tables.Row user) {
        users.put(user.text("id"), user);
        usedPolicies.add(user.text("policy_id"));
        Tables.Row policy = policies.getOrDefault(user.text("policy_id"), new Tables.Row(Map.of()));
        String values = POLICY.stream()
                .flatMap(column -> policy.find(column).map(value -> ", " + column + " " + value).stream())
                .collect(Collectors.joining());
        String label = "users: %s, priority %s, policy %s%s"
                .formatted(user.text("email"), user.text("priority"), user.text("policy_id"), values);
        settings.row(label, old -> {
            if (values.isEmpty()) {
                throw new InvalidValue(
                        policy.values().isEmpty() ? "It has no policy" : "Its policy sets nothing about spam");
            }
            Rule.Origin origin = origin(old, user);
            policy.find("spam_subject_tag2")
                    .ifPresent(
                            tag -> old.leave("Sluice files spam in Junk, and has no subject tag of one's own for it."));
            policy.find("spam_lover").ifPresent(flag -> addFlag(origin, Rule.Setting.TAKES_SPAM, flag));
            policy.find("bypass_spam_checks").ifPresent(flag -> addFlag(origin, Rule.Setting.UNFILTERED, flag));
            policy.find("spam_tag2_level")
                    .ifPresent(level -> settings.addPoints(origin, Rule.Setting.THRESHOLD, level));
            policy.find("spam_kill_level").ifPresent(level -> settings.addPoints(origin, Rule.Setting.UPPER, level));
        });
    }

    private void addFlag(Rule.Origin origin, String name, String flag) {
        settings.add(new Rule.Setting(origin, name, Boolean.toString(!flag.matches("([NnFf]|0+|\\x00*) *"))));
    }

    private void addListed(Tables.Row listed) {
        usedSenders.add(listed.text("sid"));
        Tables.Row user = users.get(listed.text("rid"));
        Tables.Row sender = senders.get(listed.text("sid"));
        String wb = listed.text("wb").replace('\0', ' ').strip();
        String label = "wblist: %s '%s' %s"
                .formatted(
                        user == null ? "user " + listed.text("rid") : user.text("email"),
                        wb,
                        sender == null ? "sender " + listed.text("sid") : sender.text("email"));
        settings.row(label, old -> {
            if (user == null || sender == null) {
                throw new InvalidValue("Its %s is not in the database".formatted(user == null ? "user" : "sender"));
            }
            Rule.Origin origin = origin(old, user);
            String key = sender.text("email").strip();
            if (wb.isEmpty() || wb.matches("[+-]?[0-9]+(\\.[0-9]*)?")) {
                String why = wb.isEmpty()
                        ? "Sluice has no neutral entry, so wider entries apply to this sender."
                        : "Sluice has no entry that adds to the score.";
                if (key.equals("@.")) {
                    settings.lose(origin, why, List.of());
                } else {
                    patterns(key).forEach(pattern -> settings.lose(origin, why, List.of(pattern.canonical())));
                }
            } else if (wb.matches("[WwYyTtBbNnFf]")) {
                addSender(origin, wb.matches("[BbNnFf]") ? Kind.BLOCK : Kind.ALLOW, key, sender);
            } else {
                throw new InvalidValue("Its wb is neither W nor B");
            }
        });
    }

    private void addSender(Rule.Origin origin, Kind kind, String key, Tables.Row sender) {
        int priority = sender.find("priority").map(AmavisTables::priority).orElseGet(() -> usualPriority(key));
        if (key.equals("@.")) {
            settings.add(new Rule.Sender(origin, kind, null, false, priority));
            return;
        }
        for (Pattern pattern : patterns(key)) {
            Rule.Sender rule = new Rule.Sender(origin, kind, pattern, false, priority);
            // Keys are looked up whole. Only iRedAPD's "user@*" has a wildcard.
            if (pattern.isIp() || key.matches("[^*?%<>\\s]*@([^*?%<>\\s]+|\\*)")) {
                settings.add(rule);
            } else {
                globs.addUnmatched(rule, key);
            }
        }
    }

    private static List<Pattern> patterns(String key) {
        if (key.startsWith("@.")) {
            String domain = key.substring(2);
            return domain.contains(".")
                    ? List.of(pattern("@" + domain), pattern("*@*." + domain))
                    : List.of(pattern("*@*." + domain));
        }
        if (!key.contains("@") && !key.contains(".") && !key.contains(":")) {
            throw new InvalidValue("A bare name is a sender in any of the host's own domains, which no entry can be");
        }
        return List.of(pattern(key));
    }

    private static Pattern pattern(String typed) {
        return Dialect.SLUICE.parse(typed, PatternLimits.DEFAULT).pattern();
    }

    private static Rule.Origin origin(OldRow old, Tables.Row user) {
        String key = user.text("email").strip();
        Audience audience;
        if (key.equals("@.")) {
            audience = Audience.EVERYONE;
        } else if (key.startsWith("@")) {
            audience = key.startsWith("@.")
                    ? Audience.domainAndSubdomains(key.substring(2))
                    : Audience.domain(key.substring(1));
        } else {
            audience = key.contains("@") && !key.endsWith("@*")
                    ? Audience.mailbox(key)
                    : Audience.nameInAnyDomain(key.replaceFirst("@\\*$", ""));
        }
        return new Rule.Origin(old, audience, priority(user.text("priority")));
    }

    private static int priority(String typed) {
        return typed.matches("-?[0-9]{1,9}") ? Integer.parseInt(typed) : 0;
    }

    /** For a table of senders that has no priorities: the narrower key first. */
    private static int usualPriority(String key) {
        return key.startsWith("@.") ? key.length() : key.startsWith("@") ? 1000 : 2000;
    }
}
