package dev.sluice.importers.migrate.old;

import dev.sluice.events.InvalidValue;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** All that was read from the old database. */
public final class OldSettings {
    /** A threshold that no mail reaches. All mail reaches its negative. */
    public static final BigDecimal NEVER = BigDecimal.valueOf(1_000_000_000);

    private final UnaryOperator<BigDecimal> toFilterPoints;
    private final String product;
    private final Precedence precedence;
    private final List<OldRow> rows = new ArrayList<>();
    private final List<Rule> rules = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final Set<String> banned = new LinkedHashSet<>();

    /** What the old system does when rules disagree. */
    public enum Precedence {
        /** The narrower audience's setting counts, and an allow and a block cancel each other. */
        ADDING_UP,
        /** The higher priority counts. With equal ones, nothing says which does. */
        BY_PRIORITY
    }

    OldSettings(String product, Precedence precedence) {
        this(product, precedence, points -> points);
    }

    OldSettings(String product, Precedence precedence, UnaryOperator<BigDecimal> toFilterPoints) {
        this.toFilterPoints = toFilterPoints;
        this.product = product;
        this.precedence = precedence;
    }

    public String product() {
        return product;
    }

    public Precedence precedence() {
        return precedence;
    }

    /** A threshold in the points that Sluice's filter counts in. */
    public BigDecimal points(Rule.Setting threshold) {
        return toFilterPoints.apply(new BigDecimal(threshold.value()));
    }

    public List<OldRow> rows() {
        return rows;
    }

    public List<Rule> rules() {
        return rules;
    }

    /** Differences from Sluice that belong to no one row. */
    public List<String> notes() {
        return notes;
    }

    /** The extensions and media types that are banned for everyone. */
    public Set<String> banned() {
        return banned;
    }

    /** Adds a value from the old system's config file, which any row beats. */
    public void addDefault(String label, String name, BigDecimal points) {
        Rule.Origin origin = new Rule.Origin(row(label), Audience.EVERYONE, Integer.MIN_VALUE);
        rules.add(0, new Rule.Setting(origin, name, points.stripTrailingZeros().toPlainString()));
    }

    OldRow row(String label) {
        OldRow row = new OldRow(label);
        rows.add(row);
        return row;
    }

    /** Adds a row. An invalid value in it is why it is not carried over. */
    void row(String label, Consumer<OldRow> read) {
        OldRow row = row(label);
        attempt(row, () -> read.accept(row));
    }

    static void attempt(OldRow row, Runnable read) {
        try {
            read.run();
        } catch (InvalidValue e) {
            String why = String.valueOf(e.getMessage());
            row.leave(why.endsWith(".") ? why : why + ".");
        }
    }

    void add(Rule rule) {
        rules.add(rule);
    }

    void addPoints(Rule.Origin origin, String name, String typed) {
        if (!typed.strip().matches("[+-]?([0-9]{1,9}(\\.[0-9]{0,20})?|\\.[0-9]{1,20})")) {
            throw new InvalidValue("The %s is not a number of points".formatted(name));
        }
        add(new Rule.Setting(
                origin, name, new BigDecimal(typed.strip()).stripTrailingZeros().toPlainString()));
    }

    /** For a rule that is not carried over, and whose mail will be treated differently for that. */
    void lose(Rule.Origin origin, String why, List<String> senders) {
        origin.row().leave(why);
        add(new Rule.Caveat(origin, why, senders, null));
    }
}
