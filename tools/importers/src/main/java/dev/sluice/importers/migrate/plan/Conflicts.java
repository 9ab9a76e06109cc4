package dev.sluice.importers.migrate.plan;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.AddressPattern;
import dev.sluice.events.pattern.DomainPattern;
import dev.sluice.events.pattern.IpPattern;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.importers.migrate.old.OldSettings;
import dev.sluice.importers.migrate.old.Rule;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds each allow and block that match one sender, and between which Sluice decides otherwise than the old system. */
final class Conflicts {
    private final OldSettings old;
    private final Placed placed;
    private final Map<List<Object>, Overlaps> filed = new HashMap<>();

    /** A rule, and how narrow its scope is. */
    private record Side(Rule.Sender rule, int depth) {}

    Conflicts(OldSettings old, Placed placed) {
        this.old = old;
        this.placed = placed;
    }

    /** Those that the target's own rules have with each other, and with those of wider scopes. */
    List<Difference> at(Target target) {
        Placed.AtScope own = placed.at(target);
        List<Difference> found = new ArrayList<>(unfiltered(target).stream().toList());
        for (Target scope : target.chain()) {
            Stream.concat(own.entries.stream(), own.everyone.stream())
                    // Within one scope, each pair is looked at from its allow.
                    .filter(rule -> !scope.equals(target) || rule.kind() == Kind.ALLOW)
                    .forEach(rule -> opposing(rule, scope)
                            .flatMap(other ->
                                    compare(target, new Side(rule, target.depth()), new Side(other, scope.depth()))
                                            .stream())
                            .forEach(found::add));
        }
        return found;
    }

    private Stream<Rule.Sender> opposing(Rule.Sender rule, Target scope) {
        Placed.AtScope there = placed.at(scope);
        Pattern pattern = rule.pattern();
        Stream<Rule.Sender> entries = pattern == null
                ? there.entries.stream()
                : filed.computeIfAbsent(
                                List.of(scope, rule.kind()),
                                none -> new Overlaps(there.entries.stream()
                                        .filter(other -> other.kind() != rule.kind())
                                        .toList()))
                        .with(pattern);
        return Stream.concat(entries, there.everyone.stream()).filter(other -> other.kind() != rule.kind());
    }

    private Optional<Difference> compare(Target target, Side one, Side other) {
        boolean addsUp = old.precedence() == OldSettings.Precedence.ADDING_UP;
        Optional<Rule.Sender> before = addsUp ? Optional.empty() : oldWinner(one.rule(), other.rule());
        boolean bothLevels = one.rule().pattern() == null && other.rule().pattern() == null;
        // The filter level is set to whatever two rules for everyone add up to.
        if (bothLevels && (addsUp || before.isPresent())) {
            return Optional.empty();
        }
        Rule.Sender now =
                bothLevels ? Placed.strongest(List.of(one.rule(), other.rule())).orElseThrow() : newWinner(one, other);
        if (before.filter(rule -> rule.kind() == now.kind()).isPresent()) {
            return Optional.empty();
        }
        String was = addsUp
                ? "In %s the two cancel, and the score decides."
                : before.isPresent() ? "%s follows the other, by its priority." : "%s may follow either.";
        return Optional.of(Difference.of(
                target,
                Stream.of(one.rule().pattern(), other.rule().pattern())
                        .filter(Objects::nonNull)
                        .map(Pattern::canonical)
                        .distinct()
                        .toList(),
                "Sluice follows the %s. ".formatted(now.kind().spelling()) + was.formatted(old.product()),
                one.rule().origin().row(),
                other.rule().origin().row()));
    }

    /** The recipient's priority counts first, and the sender's only within one recipient's list. */
    private static Optional<Rule.Sender> oldWinner(Rule.Sender one, Rule.Sender other) {
        int order = one.origin().audience().equals(other.origin().audience())
                        && one.origin().priority() == other.origin().priority()
                ? Integer.compare(one.senderPriority(), other.senderPriority())
                : Integer.compare(one.origin().priority(), other.origin().priority());
        return order == 0 ? Optional.empty() : Optional.of(order > 0 ? one : other);
    }

    /** An entry beats a filter level. Then the narrower scope wins, then the more specific pattern, then the block. */
    private static Rule.Sender newWinner(Side one, Side other) {
        Comparator<Side> order = Comparator.<Side, Boolean>comparing(
                        side -> side.rule().pattern() != null)
                .thenComparingInt(Side::depth)
                .thenComparingInt(side -> specificity(requireNonNull(side.rule().pattern())))
                .thenComparing(side -> side.rule().kind() == Kind.BLOCK);
        return (order.compare(one, other) > 0 ? one : other).rule();
    }

    private static int specificity(Pattern pattern) {
        if (pattern instanceof IpPattern ip) {
            return ip.bits();
        }
        if (pattern instanceof AddressPattern || pattern instanceof DomainPattern) {
            return pattern instanceof AddressPattern ? Integer.MAX_VALUE : Integer.MAX_VALUE - 1;
        }
        return (int) pattern.canonical()
                .codePoints()
                .filter(c -> c != '*' && c != '?')
                .count();
    }

    /** Said once, at the widest scope that has both. */
    private Optional<Difference> unfiltered(Target target) {
        Target parent = target.parent();
        if (!isUnfilteredWithBlocks(target) || (parent != null && isUnfilteredWithBlocks(parent))) {
            return Optional.empty();
        }
        return placed.inForce(target, Rule.Setting.UNFILTERED)
                .map(setting -> new Difference(
                        target.scope(),
                        List.of(),
                        null,
                        null,
                        null,
                        true,
                        "It becomes spam: with its checks bypassed %s follows no list, and Sluice follows entries at any filter level."
                                .formatted(old.product()),
                        Difference.labels(setting.origin().row())));
    }

    private boolean isUnfilteredWithBlocks(Target target) {
        return placed.isOn(target, Rule.Setting.UNFILTERED)
                && target.chain().stream()
                        .flatMap(scope -> placed.at(scope).entries.stream())
                        .anyMatch(rule -> rule.kind() == Kind.BLOCK);
    }
}
