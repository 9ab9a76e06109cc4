package dev.sluice.projection.view;

import dev.sluice.engine.Merge;
import dev.sluice.events.directory.DirectoryItem;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.SettingsBlock;
import dev.sluice.kit.db.Transaction;
import dev.sluice.projection.view.StoredItems.By;
import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The directory items and settings blocks that are needed to compute the effective records of some names. */
final class RecordInputs {
    private final Map<String, DirectoryItem> byName = new HashMap<>();
    private final Map<Scope, DirectoryItem> byScope = new HashMap<>();
    private final Map<Scope, List<SettingsBlock>> blocks = new HashMap<>();

    private RecordInputs() {}

    static Uni<RecordInputs> of(Transaction tx, List<RecordName> names) {
        RecordInputs inputs = new RecordInputs();
        return StoredItems.find(
                        tx, By.NAME, names.stream().map(RecordName::domain).collect(Collectors.toSet()))
                .invoke(inputs::addNamed)
                .chain(() -> StoredItems.find(
                        tx,
                        By.NAME,
                        names.stream()
                                .map(inputs::mailboxName)
                                .filter(Objects::nonNull)
                                .toList()))
                .invoke(inputs::addNamed)
                // Twice: an alias's target, then that target's domain.
                .chain(() -> inputs.loadReferenced(tx))
                .chain(() -> inputs.loadReferenced(tx))
                .chain(() -> StoredBlocks.of(
                        tx,
                        Stream.concat(
                                        Stream.of(Scope.PROVIDER),
                                        inputs.byName.values().stream().flatMap(RecordInputs::layers))
                                .collect(Collectors.toSet())))
                .invoke(found -> found.forEach(block -> inputs.blocks
                        .computeIfAbsent(block.scope(), scope -> new ArrayList<>())
                        .add(block)))
                .replaceWith(inputs);
    }

    /** Null if nothing has the name, or if it is an alias whose target is not known. */
    @Nullable
    EffectiveRecord record(RecordName name) {
        if (name.equals(RecordName.PROVIDER)) {
            List<SettingsBlock> own = blocks.getOrDefault(Scope.PROVIDER, List.of());
            return own.isEmpty() ? null : Merge.provider(own);
        }
        if (!(byName.get(name.domain()) instanceof Domain domain)) {
            return null;
        }
        if (name.local() == null) {
            if (domain.aliasOf() == null) {
                return Merge.domain(domain, blocksOf(domain));
            }
            return byScope.get(Scope.domain(domain.aliasOf())) instanceof Domain target
                    ? Merge.domainAlias(domain, target)
                    : null;
        }
        if (!(byName.get(mailboxName(name)) instanceof Mailbox mailbox)) {
            return null;
        }
        if (mailbox.aliasOf() == null) {
            return Merge.mailbox(mailbox, domain.name(), blocksOf(mailbox));
        }
        return byScope.get(Scope.mailbox(mailbox.aliasOf())) instanceof Mailbox target
                        && byScope.get(target.lane()) instanceof Domain home
                ? Merge.mailboxAlias(mailbox, domain.name(), target, home.name())
                : null;
    }

    /** Makes the records from here on as if these blocks had been dropped and saved. Nothing is stored. */
    void suppose(List<SettingsBlock> saved, List<SettingsBlock> dropped) {
        blocks.values().forEach(ofScope -> ofScope.removeAll(dropped));
        for (SettingsBlock block : saved) {
            List<SettingsBlock> ofScope = blocks.computeIfAbsent(block.scope(), scope -> new ArrayList<>());
            ofScope.removeIf(block.getClass()::isInstance);
            ofScope.add(block);
        }
    }

    /** A name's delete and its reuse can arrive in either order, so for a while two ids can carry it. */
    private void addNamed(List<DirectoryItem> items) {
        for (DirectoryItem item : items) {
            byScope.put(item.scope(), item);
            String name = item instanceof Mailbox mailbox
                    ? StoredItems.mailboxName(mailbox.name().value(), mailbox.domainId())
                    : ((Domain) item).name().value();
            byName.merge(name, item, (one, other) -> one.id() > other.id() ? one : other);
        }
    }

    private Uni<?> loadReferenced(Transaction tx) {
        Set<Scope> missing = byScope.values().stream()
                .flatMap(RecordInputs::referenced)
                .filter(scope -> !byScope.containsKey(scope))
                .collect(Collectors.toSet());
        return StoredItems.find(tx, By.KEY, missing)
                .invoke(items -> items.forEach(item -> byScope.put(item.scope(), item)));
    }

    private static Stream<Scope> referenced(DirectoryItem item) {
        if (item instanceof Mailbox mailbox && mailbox.aliasOf() != null) {
            return Stream.of(item.lane(), Scope.mailbox(mailbox.aliasOf()));
        }
        return item instanceof Domain domain && domain.aliasOf() != null
                ? Stream.of(Scope.domain(domain.aliasOf()))
                : Stream.of(item.lane());
    }

    private @Nullable String mailboxName(RecordName name) {
        return name.local() != null && byName.get(name.domain()) instanceof Domain domain
                ? StoredItems.mailboxName(name.local(), domain.id())
                : null;
    }

    private List<SettingsBlock> blocksOf(DirectoryItem item) {
        return layers(item)
                .flatMap(scope -> blocks.getOrDefault(scope, List.of()).stream())
                .toList();
    }

    /** The scopes whose settings go into an item's record. */
    private static Stream<Scope> layers(DirectoryItem item) {
        if (item instanceof Domain domain) {
            return Stream.of(domain.scope(), Scope.account(domain.accountId()), Scope.PROVIDER);
        }
        return item instanceof Mailbox mailbox && mailbox.groupId() != null
                ? Stream.of(item.scope(), Scope.group(mailbox.groupId()))
                : Stream.of(item.scope());
    }
}
