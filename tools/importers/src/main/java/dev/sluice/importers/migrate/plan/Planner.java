package dev.sluice.importers.migrate.plan;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.list.Kind;
import dev.sluice.events.settings.DiscardRules;
import dev.sluice.events.settings.FilterLevel;
import dev.sluice.events.settings.Preference;
import dev.sluice.events.settings.Score;
import dev.sluice.events.settings.Tolerance;
import dev.sluice.importers.migrate.old.OldRow;
import dev.sluice.importers.migrate.old.OldSettings;
import dev.sluice.importers.migrate.old.Rule;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Works out what the old system does for each scope, and which writes make Sluice do the same. A scope gets a value when
 * it has a row for it, or when it would otherwise inherit a wrong one.
 */
public final class Planner {
    private static final List<String> OWN_SETTINGS =
            List.of(Rule.Setting.THRESHOLD, Rule.Setting.UPPER, Rule.Setting.TAKES_SPAM, Rule.Setting.UNFILTERED);
    private static final BigDecimal LOWEST_REQUIRED_HITS = BigDecimal.valueOf(-100);
    private static final BigDecimal HIGHEST_REQUIRED_HITS = BigDecimal.valueOf(1000);

    private final OldSettings old;
    private final Placed placed;
    private final KillLevel killLevel;
    private final List<Write> writes = new ArrayList<>();
    private final Set<Difference> differences = new LinkedHashSet<>();
    private final Set<String> notes = new LinkedHashSet<>();

    /** The settings that the old system follows for at least one scope. */
    private final Set<Rule.Setting> followed = Collections.newSetFromMap(new IdentityHashMap<>());

    private Planner(OldSettings old, Hosted hosted, KillLevel killLevel) {
        this.old = old;
        this.placed = new Placed(old, hosted);
        this.killLevel = killLevel;
    }

    public static Plan plan(OldSettings old, Hosted hosted, KillLevel killLevel) {
        Planner planner = new Planner(old, hosted, killLevel);
        Conflicts conflicts = new Conflicts(old, planner.placed);
        List<Target> targets = planner.placed.targets();
        for (Target target : targets) {
            planner.planSettings(target);
            planner.planThreshold(target);
            planner.planDiscard(target);
            planner.planHold(target);
            planner.planLevel(target);
            planner.planEntries(target);
            planner.differences.addAll(conflicts.at(target));
        }
        if (!old.banned().isEmpty()) {
            planner.writes.add(new Write.Attachments(hosted.root(), List.copyOf(old.banned())));
        }
        targets.forEach(planner::explainOverruled);
        planner.addNotes(hosted.root());
        return new Plan(
                old.product(),
                planner.writes,
                old.rows(),
                List.copyOf(planner.differences),
                List.copyOf(planner.notes));
    }

    private void planSettings(Target target) {
        List<String> names = placed.at(target).settings.stream()
                .map(Rule.Setting::name)
                .distinct()
                .toList();
        for (String name : names) {
            Rule.Setting setting = placed.inForce(target, name).orElseThrow();
            followed.add(setting);
            announceTie(target, setting);
            if (!OWN_SETTINGS.contains(name)) {
                writes.add(new Write.Preference(target, name, setting.value()));
            }
            if (killLevel != KillLevel.SPAM
                    || !(name.equals(Rule.Setting.UPPER) || name.equals(Rule.Setting.TAKES_SPAM))) {
                setting.origin().row().carry();
            } else if (name.equals(Rule.Setting.UPPER)) {
                setting.origin()
                        .row()
                        .leave(
                                "%s refused or quarantined mail from the upper threshold. It stays spam, unless you add --discard, or --kill-level hold or refuse."
                                        .formatted(old.product()));
            } else {
                setting.origin()
                        .row()
                        .leave("spam_lover only lifts the upper threshold, which needs --kill-level or --discard.");
            }
        }
    }

    private void announceTie(Target target, Rule.Setting followedOne) {
        if (old.precedence() == OldSettings.Precedence.BY_PRIORITY) {
            placed.settings(target, followedOne.name())
                    .filter(other ->
                            other.origin().priority() == followedOne.origin().priority()
                                    && !other.value().equals(followedOne.value()))
                    .forEach(other -> differences.add(Difference.of(
                            target,
                            List.of(),
                            "These rows have one priority, so %s may follow either. Sluice follows the first."
                                    .formatted(old.product()),
                            followedOne.origin().row(),
                            other.origin().row())));
        }
    }

    private void planThreshold(Target target) {
        Optional<Rule.Setting> threshold = threshold(target);
        Optional<Rule.Setting> inherited = Optional.ofNullable(target.parent()).flatMap(this::threshold);
        Optional<Score> held = heldFrom(target);
        boolean heldAlike = held.equals(Optional.ofNullable(target.parent()).flatMap(this::heldFrom));
        if (threshold.equals(inherited) && heldAlike) {
            return;
        }
        if (held.isPresent()) {
            threshold.ifPresent(setting -> setting.origin().row().carry());
            planBands(
                    target,
                    threshold.map(setting -> rounded(old.points(setting))).orElse(Tolerance.DEFAULT.min()),
                    held.get());
            return;
        }
        if (threshold.isEmpty()) {
            return;
        }
        OldRow row = threshold.get().origin().row();
        row.carry();
        BigDecimal points = old.points(threshold.get());
        if (target.isMailbox()) {
            String value = points.max(LOWEST_REQUIRED_HITS)
                    .min(HIGHEST_REQUIRED_HITS)
                    .setScale(6, RoundingMode.CEILING)
                    .stripTrailingZeros()
                    .toPlainString();
            writes.add(new Write.Preference(target, Preference.REQUIRED_HITS.spelling(), value));
            return;
        }
        if (points.abs().compareTo(OldSettings.NEVER) >= 0) {
            writes.add(new Write.Tolerance(target, points.signum() > 0 ? Score.MOST : 0));
            return;
        }
        int score = rounded(points).value();
        Write.Tolerance tolerance = new Write.Tolerance(target, score);
        writes.add(tolerance);
        if (score == Score.MOST || tolerance.points().compareTo(points) != 0) {
            differences.add(new Difference(
                    target.scope(),
                    List.of(),
                    points,
                    score == Score.MOST ? null : tolerance.points(),
                    null,
                    false,
                    "It is no longer spam: above a mailbox a threshold is a tolerance, which goes in steps of 0.02 points and stops at 20.",
                    Difference.labels(row)));
        }
    }

    /** Rounded up, and never 0, which would make spam of mail with a negative score too. */
    private static Score rounded(BigDecimal points) {
        return new Score(points.multiply(BigDecimal.valueOf(Score.PER_POINT))
                .setScale(0, RoundingMode.CEILING)
                .max(BigDecimal.ONE)
                .min(BigDecimal.valueOf(Score.MOST))
                .intValue());
    }

    /** Spam lies above a tolerance's max, so that is one step below the kill level. With no band left, spam starts at min. */
    private void planBands(Target target, Score markedFrom, Score heldFrom) {
        Score max = new Score(heldFrom.value() - 1);
        writes.add(
                markedFrom.isBelow(max)
                        ? new Write.Bands(target, markedFrom, max)
                        : new Write.Tolerance(target, heldFrom.value()));
    }

    /** The quarantine holds by verdict, so the kill level must be one that a tolerance can reach. */
    private Optional<Score> heldFrom(Target target) {
        return upper(target)
                .filter(upper -> killLevel == KillLevel.HOLD)
                .map(upper -> rounded(old.points(upper)))
                .filter(score -> score.value() < Score.MOST);
    }

    private void planHold(Target target) {
        boolean holds = heldFrom(target).isPresent();
        if (holds
                != Optional.ofNullable(target.parent()).flatMap(this::heldFrom).isPresent()) {
            writes.add(new Write.Hold(target, holds));
        }
        if (holds) {
            notes.add(
                    "The quarantine holds all spam. So mail between the threshold and the upper threshold becomes possible spam, which is marked and delivered. Both are rounded up to 0.02 points.");
        } else if (killLevel == KillLevel.HOLD) {
            upper(target)
                    .ifPresent(upper ->
                            upper.origin().row().leave("Mail cannot be held from 20 points or more. It stays spam."));
        }
    }

    /** An upper threshold below the threshold makes spam too. */
    private Optional<Rule.Setting> threshold(Target target) {
        return placed.inForce(target, Rule.Setting.THRESHOLD)
                .map(threshold -> upper(target)
                        .filter(upper -> old.points(upper).compareTo(old.points(threshold)) < 0)
                        .orElse(threshold));
    }

    private Optional<Rule.Setting> upper(Target target) {
        return placed.inForce(target, Rule.Setting.UPPER)
                .filter(upper -> !placed.isOn(target, Rule.Setting.TAKES_SPAM));
    }

    private void planDiscard(Target target) {
        Optional<Rule.Setting> upper = upper(target);
        boolean refuses = killLevel == KillLevel.REFUSE;
        if (refuses) {
            notes.add(
                    "Only the milter refuses mail, and only if every recipient's rules say so. Other such mail is discarded.");
        }
        if ((refuses || killLevel == KillLevel.DISCARD)
                && !upper.equals(Optional.ofNullable(target.parent()).flatMap(this::upper))) {
            writes.add(new Write.Discard(
                    target,
                    upper.map(setting -> old.points(setting).max(BigDecimal.ZERO))
                            .filter(points -> points.compareTo(BigDecimal.valueOf(DiscardRules.HIGHEST_SCORE)) <= 0)
                            .orElse(null),
                    refuses));
        }
    }

    private void planLevel(Target target) {
        placed.at(target).everyone.forEach(rule -> rule.origin().row().carry());
        Target parent = target.parent();
        if (parent == null) {
            if (level(target) != FilterLevel.ON) {
                notes.add(
                        "There is no filter level above a domain, so each domain gets it. One that is added later does not.");
            }
        } else if (level(target) != (parent.isRoot() ? FilterLevel.ON : level(parent))) {
            writes.add(new Write.Level(target, level(target)));
            if (level(target) != FilterLevel.ON) {
                notes.add("An allow of everyone becomes the filter level off, and a block of everyone exclusive.");
            }
        }
    }

    private FilterLevel level(Target target) {
        if (placed.isOn(target, Rule.Setting.UNFILTERED)) {
            return FilterLevel.OFF;
        }
        List<Rule.Sender> rules = placed.everyone(target);
        boolean cancel = old.precedence() == OldSettings.Precedence.ADDING_UP
                && rules.stream().map(Rule.Sender::kind).distinct().count() > 1;
        return Placed.strongest(rules)
                .filter(rule -> !cancel)
                .map(rule -> rule.kind() == Kind.ALLOW ? FilterLevel.OFF : FilterLevel.EXCLUSIVE)
                .orElse(FilterLevel.ON);
    }

    private void planEntries(Target target) {
        Placed.AtScope own = placed.at(target);
        own.entries.forEach(rule -> rule.origin().row().carry());
        if (!own.entries.isEmpty()) {
            writes.add(new Write.Entries(
                    target,
                    own.entries.stream()
                            .map(rule -> new Write.Entry(rule.kind(), requireNonNull(rule.pattern()), rule.verified()))
                            .distinct()
                            .toList()));
        }
        own.caveats.forEach(caveat -> differences.add(new Difference(
                target.scope(),
                caveat.senders(),
                null,
                null,
                caveat.scannerRule(),
                false,
                caveat.effect(),
                Difference.labels(caveat.origin().row()))));
    }

    private void explainOverruled(Target target) {
        placed.at(target).settings.stream()
                .filter(setting -> !followed.contains(setting))
                .forEach(setting -> setting.origin()
                        .row()
                        .leave("%s does not follow its %s, but that of this row: %s."
                                .formatted(
                                        old.product(),
                                        setting.name(),
                                        placed.inForce(target, setting.name())
                                                .orElseThrow()
                                                .origin()
                                                .row()
                                                .label())));
    }

    private void addNotes(Target root) {
        if (placed.inForce(root, Rule.Setting.THRESHOLD).isEmpty()) {
            notes.add(
                    "The database has no threshold for everyone, so whoever has none of their own gets Sluice's. To keep the one in the old config file, give it with --threshold.");
        }
        notes.add(
                "When the envelope sender and the From are on different lists, Sluice takes the narrower scope's entry, then the more specific one.");
        notes.add("Sluice withholds allow entries from mail that fails SPF or DMARC.");
        notes.add(
                "Mail to an alias gets the policy of the mailbox that it is delivered to. If that is in another domain, the settings of the alias's domain do not count.");
        notes.add(
                "Mail to a mailing list, which is any alias with several targets, is decided for each member that Sluice hosts, by that member's threshold and lists. The list's own block entries count too, and its allow entries for members of its account. Its threshold counts only if its spam is quarantined.");
        notes.add(
                "A copy for another host gets the policy of the address that the sender wrote. It gets a header in place of a tag, and if it is spam and the domain has a mailbox named quarantine, it goes there.");
        if (old.rules().stream()
                .anyMatch(rule -> rule instanceof Rule.Sender sender
                        && sender.pattern() != null
                        && sender.pattern().isIp())) {
            notes.add(
                    "When an IP and a sender are on different lists, Sluice decides in the same way, and not by priority.");
        }
        notes.addAll(old.notes());
    }
}
