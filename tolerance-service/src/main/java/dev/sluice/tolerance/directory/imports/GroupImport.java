package dev.sluice.tolerance.directory.imports;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.directory.Group;
import dev.sluice.store.change.Change;
import dev.sluice.tolerance.directory.DirectoryTables;
import dev.sluice.tolerance.directory.Groups;
import io.smallrye.mutiny.Uni;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The groups that an import's rows name. */
final class GroupImport {
    private final Change change;
    private final DomainImport domains;
    private final DirectoryTables tables;
    private final Map<NameInDomain, Long> ids = new HashMap<>();
    private final Set<Long> loadedDomains = new HashSet<>();

    GroupImport(Change change, DomainImport domains, DirectoryTables tables) {
        this.change = change;
        this.domains = domains;
        this.tables = tables;
    }

    /** Call {@link #addMissing} with the row first. */
    @Nullable
    Long idOf(ImportRow row) {
        return row.group() == null ? null : ids.get(nameOf(row));
    }

    Uni<Void> addMissing(List<ImportRow> rows) {
        Map<NameInDomain, String> named = new LinkedHashMap<>();
        rows.stream().filter(row -> row.group() != null).forEach(row -> named.putIfAbsent(nameOf(row), row.group()));
        named.keySet().removeIf(ids::containsKey);
        if (named.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
        Long[] unseen = named.keySet().stream()
                .map(NameInDomain::domainId)
                .filter(loadedDomains::add)
                .toArray(Long[]::new);
        return tables.groups(change.tx(), "domain_id = any($1)", (Object) unseen)
                .invoke(this::remember)
                .invoke(() -> named.keySet().removeIf(ids::containsKey))
                .chain(() -> tables.newIds(change.tx(), named.size()))
                .map(fresh -> named.entrySet().stream()
                        .map(group -> new Group(fresh.next(), group.getKey().domainId(), group.getValue()))
                        .toList())
                .invoke(this::remember)
                .chain(fresh -> tables.addGroups(change, fresh));
    }

    private void remember(List<Group> found) {
        found.forEach(group -> ids.put(new NameInDomain(group.domainId(), Groups.folded(group.name())), group.id()));
    }

    private NameInDomain nameOf(ImportRow row) {
        return new NameInDomain(
                domains.real(row.domain()).orElseThrow().id(), Groups.folded(requireNonNull(row.group())));
    }
}
