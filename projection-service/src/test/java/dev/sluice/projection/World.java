package dev.sluice.projection;

import dev.sluice.engine.Merge;
import dev.sluice.events.Source;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.input.Fact;
import dev.sluice.events.input.InputEvent;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.PreferencesBlock;
import dev.sluice.events.settings.SettingsBlock;
import dev.sluice.events.topic.Json;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;

/** A random history under a few names that are reused often, and the view that its last state must give. */
final class World {
    private final Random random;
    private final String suffix;
    private final List<Long> accounts = List.of(Feed.id(), Feed.id());
    private final List<Long> groups = List.of(Feed.id(), Feed.id());
    private final Map<String, InputEvent> latest = new LinkedHashMap<>();
    private final List<InputEvent> events = new ArrayList<>();

    World(long seed, int steps) {
        random = new Random(seed);
        suffix = ".world" + seed;
        for (int step = 0; step < steps; step++) {
            step();
        }
    }

    List<InputEvent> events() {
        return new ArrayList<>(events);
    }

    boolean owns(String key) {
        return key.endsWith(suffix);
    }

    Map<String, String> view() {
        List<SettingsBlock> blocks = live(SettingsBlock.class);
        List<EffectiveRecord> records = new ArrayList<>();
        for (Domain domain : live(Domain.class)) {
            if (live(Domain.class).stream()
                    .anyMatch(other -> other.name().equals(domain.name()) && other.id() > domain.id())) {
                continue;
            }
            if (domain.aliasOf() == null) {
                records.add(Merge.domain(domain, blocks));
            } else {
                domain(domain.aliasOf()).ifPresent(target -> records.add(Merge.domainAlias(domain, target)));
            }
            Map<String, Mailbox> named = new TreeMap<>();
            live(Mailbox.class).stream()
                    .filter(mailbox -> mailbox.domainId() == domain.id())
                    .sorted(Comparator.comparing(Mailbox::id))
                    .forEach(mailbox -> named.put(mailbox.name().value(), mailbox));
            named.values().forEach(mailbox -> record(mailbox, domain, blocks).ifPresent(records::add));
        }
        live(ListEntry.class).forEach(entry -> records.add(Merge.entry(Source.DOMAIN_SPAM, entry)));
        Map<String, String> view = new TreeMap<>();
        records.forEach(record -> view.put(record.key(), Json.write(record)));
        return view;
    }

    private Optional<EffectiveRecord> record(Mailbox mailbox, Domain domain, List<SettingsBlock> blocks) {
        if (mailbox.aliasOf() == null) {
            return Optional.of(Merge.mailbox(mailbox, domain.name(), blocks));
        }
        return live(Mailbox.class).stream()
                .filter(target -> target.id() == mailbox.aliasOf())
                .findFirst()
                .flatMap(target -> domain(target.domainId())
                        .map(home -> Merge.mailboxAlias(mailbox, domain.name(), target, home.name())));
    }

    private Optional<Domain> domain(long id) {
        return live(Domain.class).stream().filter(domain -> domain.id() == id).findFirst();
    }

    private void step() {
        if (live(Domain.class).isEmpty() || random.nextInt(25) == 0) {
            Domain made = Feed.domain(any(accounts), "d" + random.nextInt(8) + suffix);
            Long target = live(Domain.class).isEmpty() || random.nextInt(3) > 0
                    ? null
                    : any(live(Domain.class)).id();
            add(Feed.put(new Domain(made.id(), made.accountId(), made.name(), target)));
            return;
        }
        Domain domain = any(live(Domain.class));
        String local = "u" + random.nextInt(5);
        if (live(Mailbox.class).isEmpty() || random.nextInt(4) == 0) {
            add(Feed.put(Feed.mailbox(domain, local, random.nextBoolean() ? any(groups) : null)));
            return;
        }
        Mailbox box = any(live(Mailbox.class));
        Scope scope = any(List.of(box.scope(), domain.scope(), Scope.group(any(groups)), Scope.account(any(accounts))));
        switch (random.nextInt(9)) {
            case 0 -> add(Feed.put(Feed.alias(domain, local, box)));
            case 1 -> add(Feed.put(new Domain(domain.id(), any(accounts), domain.name(), domain.aliasOf())));
            case 2 ->
                add(Feed.put(new Mailbox(
                        box.id(),
                        box.domainId(),
                        any(groups),
                        box.name(),
                        box.userType(),
                        box.mailboxType(),
                        box.aliasOf())));
            case 3, 4 -> add(Feed.put(scope, Feed.tolerance(scope, random.nextInt(1000))));
            case 5 ->
                add(Feed.put(
                        box.lane(),
                        new PreferencesBlock(box.scope(), Map.of("required_hits", "" + random.nextInt(20)))));
            case 6 -> add(Feed.put(scope, Feed.block(scope, "@s" + random.nextInt(3) + suffix)));
            default -> {
                InputEvent victim = any(List.copyOf(latest.values()));
                add(Feed.delete(victim.lane(), victim.subject()));
            }
        }
    }

    private void add(InputEvent event) {
        events.add(event);
        latest.put(event.subject().getClass().getSimpleName() + event.key(), event);
    }

    private <T extends Fact> List<T> live(Class<T> type) {
        return latest.values().stream()
                .map(InputEvent::after)
                .filter(type::isInstance)
                .map(type::cast)
                .toList();
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
