package dev.sluice.importers.migrate.old;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.list.Kind;
import dev.sluice.importers.source.Tables;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.List;

/** Reads mailcow's table of lists and spam levels. */
public final class FilterconfTable {
    /** In mailcow a level of 999 stands for never, and -999 for always. */
    private static final BigDecimal ENDLESS = BigDecimal.valueOf(999);

    private final OldSettings settings;
    private final Globs globs;

    /** {@code scale} is what the filter multiplies Rspamd's scores by. */
    public FilterconfTable(boolean withBareDomains, BigDecimal scale) {
        this.settings = new OldSettings("mailcow", OldSettings.Precedence.BY_PRIORITY, level -> scaled(level, scale));
        this.globs = new Globs(settings, withBareDomains);
        settings.notes()
                .addAll(List.of(
                        "mailcow refuses a blocked sender's mail. Sluice takes it as spam, unless Postfix asks the policy port.",
                        "The levels are in Rspamd's points, so keep Rspamd as the scanner. The filter multiplies its scores by %s, and the levels are multiplied likewise. If SLUICE_EDGE_SCANNER_SCALE is another number, give it with --scale."
                                .formatted(scale.toPlainString())));
    }

    private static BigDecimal scaled(BigDecimal level, BigDecimal scale) {
        if (level.abs().compareTo(ENDLESS) >= 0) {
            return level.signum() > 0 ? OldSettings.NEVER : OldSettings.NEVER.negate();
        }
        return level.multiply(scale).stripTrailingZeros();
    }

    public OldSettings read(Tables tables) throws SQLException {
        tables.each("filterconf", List.of("object", "option", "value"), List.of("prefid"), this::add);
        return settings;
    }

    public OldSettings settings() {
        return settings;
    }

    public void add(Tables.Row row) {
        String object = row.text("object").strip();
        String value = row.text("value").strip();
        settings.row("filterconf: %s %s %s".formatted(object, row.text("option"), value), old -> {
            // mailcow gives a mailbox's lists a higher priority than its domain's.
            Rule.Origin origin = object.contains("@")
                    ? new Rule.Origin(old, Audience.mailbox(object), 1)
                    : new Rule.Origin(old, Audience.domain(object), 0);
            switch (row.text("option")) {
                case "whitelist_from" -> addSender(origin, Kind.ALLOW, value);
                case "blacklist_from" -> addSender(origin, Kind.BLOCK, value);
                case "lowspamlevel" -> settings.addPoints(origin, Rule.Setting.THRESHOLD, value);
                case "highspamlevel" -> settings.addPoints(origin, Rule.Setting.UPPER, value);
                default -> throw new InvalidValue("Sluice has no such option");
            }
        });
    }

    private void addSender(Rule.Origin origin, Kind kind, String glob) {
        if (glob.contains("?")) {
            throw new InvalidValue("In Sluice a ? is any one character, and in mailcow it is not");
        }
        globs.add(origin, kind, glob, false);
    }
}
