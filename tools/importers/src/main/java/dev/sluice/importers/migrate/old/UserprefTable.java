package dev.sluice.importers.migrate.old;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.SpamAssassinLine;
import dev.sluice.events.settings.Preference;
import dev.sluice.importers.source.Tables;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads SpamAssassin's table of preferences, as Roundcube's sauserprefs writes it. */
public final class UserprefTable {
    private static final int LONGEST_VALUE = 200;

    private final OldSettings settings = new OldSettings("SpamAssassin", OldSettings.Precedence.ADDING_UP);
    private final Globs globs;
    private final @Nullable DomainName domain;
    private final List<Line> lines = new ArrayList<>();

    /** For each audience, list and mask, the last line that takes it back. */
    private final Map<List<Object>, Integer> takenBack = new HashMap<>();

    private record Line(int number, Rule.Origin origin, SpamAssassinLine text) {
        List<Object> onList(String mask) {
            return List.of(origin.audience(), text.list(), mask.toLowerCase(Locale.ROOT));
        }

        /** SpamAssassin splits at spaces alone, so a mask with a comma after it matches nothing there. */
        List<String> masks() {
            return text.value().isEmpty() ? List.of() : List.of(text.value().split("\\s+"));
        }
    }

    /** {@code domain} is that of the users who have a bare name. */
    public UserprefTable(@Nullable DomainName domain, boolean withBareDomains) {
        this.domain = domain;
        this.globs = new Globs(settings, withBareDomains);
    }

    public OldSettings read(Tables tables, String table) throws SQLException {
        tables.each(table, List.of("username", "preference", "value"), List.of("prefid"), row -> add(table, row));
        return finish();
    }

    /** Some put words of the value in {@code preference}, so the two are joined first, as SpamAssassin does. */
    public void add(String table, Tables.Row row) {
        String text = row.text("preference") + " " + row.text("value");
        settings.row("%s: %s %s".formatted(table, row.text("username"), text.strip()), old -> {
            if (text.strip().lines().count() > 1) {
                throw new InvalidValue("The value has several lines. Give each a row of its own");
            }
            Rule.Origin origin =
                    new Rule.Origin(old, audience(row.text("username").strip()), 0);
            Line line = new Line(lines.size(), origin, new SpamAssassinLine(text));
            lines.add(line);
            if (line.text().removes()) {
                line.masks().forEach(mask -> takenBack.put(line.onList(mask), line.number()));
            }
        });
    }

    public OldSettings finish() {
        lines.forEach(line -> OldSettings.attempt(line.origin().row(), () -> translate(line)));
        settings.notes()
                .addAll(
                        List.of(
                                "Once the scanner stops reading this table, its scores no longer hold the 100 points of these lists. Stop it when Sluice starts to act.",
                                "Sluice tries entries on the envelope sender and the From, also without a +tag. SpamAssassin tries Resent-From in their place when there is one."));
        return settings;
    }

    private Audience audience(String user) {
        if (user.equalsIgnoreCase("@GLOBAL") || user.equalsIgnoreCase("$GLOBAL")) {
            return Audience.EVERYONE;
        }
        if (user.startsWith("%") || user.startsWith("@~")) {
            return Audience.domain(user.substring(user.startsWith("%") ? 1 : 2));
        }
        if (!user.contains("@") && domain == null) {
            throw new InvalidValue("The user has no domain. Give one with --domain");
        }
        return Audience.mailbox(user.contains("@") ? user : user + "@" + domain);
    }

    private void translate(Line line) {
        SpamAssassinLine text = line.text();
        Rule.Origin origin = line.origin();
        String name = text.directive();
        if (text.adds()) {
            eachMask(line, mask -> addSender(line, mask));
        } else if (text.removes()) {
            eachMask(
                    line,
                    mask -> settings.lose(
                            origin,
                            "It takes back its own user's earlier rows, but a wider scope's entry for this sender applies in Sluice.",
                            List.of(mask)));
        } else if (name.equals("required_score") || name.equals("required_hits")) {
            settings.addPoints(origin, Rule.Setting.THRESHOLD, text.value());
        } else if (name.equals("score")) {
            String why = "Sluice has no scores for single rules. The scanner's own counts.";
            origin.row().leave(why);
            settings.add(new Rule.Caveat(origin, why, List.of(), text.value().split("\\s", 2)[0]));
        } else if (name.matches("(def_)?whitelist_from_(rcvd|spf|dkim)")) {
            settings.lose(
                    origin,
                    "An entry cannot have its condition. The nearest is a verified one.",
                    List.of(text.value().split("\\s", 2)[0]));
        } else if (name.matches("(white|black)list_(to|subject|uri_host)|(more|all)_spam_to")) {
            settings.lose(origin, "Sluice's lists hold only senders and their IPs.", List.of());
        } else {
            addPreference(origin, text);
        }
    }

    private static void eachMask(Line line, Consumer<String> step) {
        if (line.masks().isEmpty()) {
            throw new InvalidValue("It names no sender");
        }
        line.masks().forEach(mask -> OldSettings.attempt(line.origin().row(), () -> step.accept(mask)));
    }

    private void addSender(Line line, String mask) {
        if (takenBack.getOrDefault(line.onList(mask), -1) > line.number()) {
            throw new InvalidValue("A later row takes back " + mask);
        }
        SpamAssassinLine text = line.text();
        globs.add(line.origin(), text.blocks() ? Kind.BLOCK : Kind.ALLOW, mask, text.isVerified());
        if (text.directive().startsWith("def_")) {
            settings.add(new Rule.Caveat(
                    line.origin(),
                    "SpamAssassin only lowers this sender's score, and Sluice delivers its mail at any score.",
                    List.of(mask),
                    null));
        }
    }

    private void addPreference(Rule.Origin origin, SpamAssassinLine text) {
        Preference preference = Typed.find(Preference.values(), text.directive())
                .orElseThrow(() -> new InvalidValue(
                        text.directive().isEmpty() ? "It sets nothing" : "Sluice has no such preference"));
        if (preference.isStrict()) {
            throw new InvalidValue("It is the same for every mailbox in Sluice. Set it in local.cf");
        }
        if (origin.audience().form() != Audience.Form.MAILBOX) {
            throw new InvalidValue("Sluice keeps this preference only for mailboxes. Set it in local.cf");
        }
        String value = preference.parse(Typed.line(preference.spelling(), text.value(), LONGEST_VALUE));
        settings.add(new Rule.Setting(origin, preference.spelling(), value));
    }
}
