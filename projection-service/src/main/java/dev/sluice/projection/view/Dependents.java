package dev.sluice.projection.view;

import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.db.Transaction;
import dev.sluice.projection.view.StoredItems.By;
import dev.sluice.projection.view.StoredItems.ItemRef;
import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Finds the effective records that depend on an input. */
final class Dependents {
    private Dependents() {}

    /** The records of the items, of every mailbox in a domain with one of their names, and of all aliases of these. */
    static Uni<List<RecordName>> ofItems(Transaction tx, Set<Scope> scopes) {
        List<ItemRef> found = new ArrayList<>();
        return StoredItems.refs(tx, By.KEY, scopes)
                .invoke(found::addAll)
                .chain(() -> StoredItems.refs(tx, By.NAME, ofDomains(found, ItemRef::name)))
                .chain(namesakes -> StoredItems.refs(tx, By.PARENT, ofDomains(namesakes, ItemRef::key)))
                .invoke(found::addAll)
                .chain(() -> StoredItems.refs(
                        tx, By.ALIAS_OF, found.stream().map(ItemRef::key).toList()))
                .invoke(found::addAll)
                .chain(() -> names(tx, found));
    }

    /** Settings above the domains are left to {@link Fanout}. */
    static Uni<List<RecordName>> ofBlocks(Transaction tx, Set<Scope> scopes) {
        Map<Boolean, List<Scope>> isGroup =
                scopes.stream().collect(Collectors.partitioningBy(scope -> scope.level() == Level.GROUP));
        List<ItemRef> found = new ArrayList<>();
        return StoredItems.refs(tx, By.KEY, isGroup.getOrDefault(false, List.of()))
                .invoke(found::addAll)
                .chain(() -> StoredItems.refs(tx, By.MEMBER_OF, isGroup.getOrDefault(true, List.of())))
                .invoke(found::addAll)
                .chain(() -> names(tx, found));
    }

    private static Uni<List<RecordName>> names(Transaction tx, List<ItemRef> refs) {
        Set<String> parents = refs.stream()
                .filter(ref -> !ref.isDomain())
                .map(ItemRef::parent)
                .collect(Collectors.toSet());
        return StoredItems.refs(tx, By.KEY, parents).map(domains -> {
            Map<String, String> domainNames = domains.stream().collect(Collectors.toMap(ItemRef::key, ItemRef::name));
            List<RecordName> names = new ArrayList<>();
            for (ItemRef ref : refs) {
                String domain = ref.isDomain() ? ref.name() : domainNames.get(ref.parent());
                if (domain != null) {
                    names.add(new RecordName(domain, ref.isDomain() ? null : ref.local()));
                }
            }
            return names;
        });
    }

    private static List<String> ofDomains(List<ItemRef> refs, Function<ItemRef, String> column) {
        return refs.stream().filter(ItemRef::isDomain).map(column).toList();
    }
}
