package dev.sluice.importers.migrate.plan;

import dev.sluice.events.InvalidValue;
import dev.sluice.importers.migrate.old.OldSettings;
import dev.sluice.importers.migrate.old.Rule;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The old rules, each at the scopes that it is for. */
final class Placed {
    private static final Comparator<Rule> BY_PRECEDENCE = Comparator.<Rule>comparingInt(
                    rule -> rule.origin().priority())
            .thenComparing(rule -> rule.origin().audience());

    private final Map<Target, AtScope> scopes = new HashMap<>();

    /** One scope's rules. A large list is kept apart from the few rules that narrower scopes look through. */
    static final class AtScope {
        final List<Rule.Setting> settings = new ArrayList<>(0);
        final List<Rule.Sender> entries = new ArrayList<>(0);
        final List<Rule.Sender> everyone = new ArrayList<>(0);
        final List<Rule.Caveat> caveats = new ArrayList<>(0);

        void add(Rule rule) {
            if (rule instanceof Rule.Setting setting) {
                settings.add(setting);
            } else if (rule instanceof Rule.Sender sender) {
                (sender.pattern() == null ? everyone : entries).add(sender);
            } else if (rule instanceof Rule.Caveat caveat) {
                caveats.add(caveat);
            }
        }
    }

    Placed(OldSettings old, Hosted hosted) {
        Map<Object, List<Target>> known = new HashMap<>();
        for (Rule rule : old.rules()) {
            try {
                known.computeIfAbsent(
                                rule.origin().audience(),
                                audience -> hosted.targetsOf(rule.origin().audience()))
                        .forEach(target -> scopes.computeIfAbsent(target, none -> new AtScope())
                                .add(rule));
            } catch (InvalidValue nowhere) {
                rule.origin().row().leave(String.valueOf(nowhere.getMessage()));
            }
        }
        // Above a domain there is no filter level, so each domain gets everyone's.
        AtScope root = at(hosted.root());
        if (!root.everyone.isEmpty()
                || root.settings.stream().anyMatch(setting -> setting.name().equals(Rule.Setting.UNFILTERED))) {
            hosted.domains().forEach(domain -> scopes.computeIfAbsent(domain, none -> new AtScope()));
        }
    }

    /** Widest first. */
    List<Target> targets() {
        return scopes.keySet().stream()
                .sorted(Comparator.comparingInt(Target::depth).thenComparing(Target::scope))
                .toList();
    }

    AtScope at(Target target) {
        AtScope found = scopes.get(target);
        return found == null ? new AtScope() : found;
    }

    /** The settings of one name that fit the target, in the order in which they were read. */
    Stream<Rule.Setting> settings(Target target, String name) {
        return target.chain().stream()
                .flatMap(scope -> at(scope).settings.stream())
                .filter(setting -> setting.name().equals(name));
    }

    /** The setting that the old system follows. Of two equal ones that is the later. */
    Optional<Rule.Setting> inForce(Target target, String name) {
        return settings(target, name).reduce((one, later) -> BY_PRECEDENCE.compare(one, later) > 0 ? one : later);
    }

    boolean isOn(Target target, String name) {
        return inForce(target, name)
                .filter(setting -> Boolean.parseBoolean(setting.value()))
                .isPresent();
    }

    /** The rules for every sender that fit the target. */
    List<Rule.Sender> everyone(Target target) {
        return target.chain().stream()
                .flatMap(scope -> at(scope).everyone.stream())
                .toList();
    }

    static Optional<Rule.Sender> strongest(List<Rule.Sender> rules) {
        return rules.stream().max(BY_PRECEDENCE);
    }
}
