package dev.sluice.tolerance.directory;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.directory.Group;
import dev.sluice.events.scope.Place;
import dev.sluice.kit.db.Transaction;
import dev.sluice.store.change.Change;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Adds and renames groups. */
@Singleton
public class Groups {
    private final DirectoryTables tables;

    Groups(DirectoryTables tables) {
        this.tables = tables;
    }

    public Uni<GroupEntity> add(Change change, DomainEntity domain, Optional<String> given) {
        Domains.refuseAlias(domain);
        String name = given.orElseThrow(() -> new InvalidValue("name is required"));
        return refuseTakenName(change.tx(), domain.id, name, 0)
                .chain(() -> tables.newId(change.tx()))
                .chain(id -> {
                    change.locate(new Place(domain.accountId, domain.id, id, null));
                    return tables.addGroups(change, List.of(new Group(id, domain.id, name)))
                            .chain(() -> Located.group(change.tx(), id));
                })
                .map(Located::row);
    }

    public Uni<GroupEntity> rename(Change change, GroupEntity row, Optional<String> name) {
        Group before = row.fact();
        return refuseTakenName(change.tx(), row.domainId, name.orElse(row.name), row.id)
                .chain(() -> {
                    row.name = name.orElse(row.name);
                    return tables.edited(change, before, row.fact());
                })
                .replaceWith(row);
    }

    /** A group's name, normalized for comparison. */
    public static String folded(String name) {
        return Normalizer.normalize(Typed.plainSpaces(name), Normalizer.Form.NFC)
                .toLowerCase(Locale.ROOT);
    }

    private Uni<Void> refuseTakenName(Transaction tx, long domainId, String name, long ownId) {
        return tables.groups(tx, "domain_id = $1 and id <> $2", domainId, ownId)
                .invoke(others -> {
                    if (others.stream().anyMatch(other -> folded(other.name()).equals(folded(name)))) {
                        throw new NameInUse("name \"%s\" is already in use".formatted(name));
                    }
                })
                .replaceWithVoid();
    }
}
