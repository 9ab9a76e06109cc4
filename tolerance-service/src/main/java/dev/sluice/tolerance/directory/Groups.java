package dev.sluice.tolerance.directory;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.directory.Group;
import dev.sluice.events.scope.Place;
import dev.sluice.store.change.Change;
import io.smallrye.mutiny.Uni;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Adds and renames groups. */
public final class Groups {
    private Groups() {}

    public static Uni<GroupEntity> add(Change change, DomainEntity domain, Optional<String> given) {
        Domains.refuseAlias(domain);
        String name = given.orElseThrow(() -> new InvalidValue("name is required"));
        return refuseTakenName(domain.id, name, 0)
                .chain(DirectoryTables::newId)
                .chain(id -> {
                    change.locate(new Place(domain.accountId, domain.id, id, null));
                    return DirectoryTables.addGroups(change, List.of(new Group(id, domain.id, name)))
                            .chain(() -> Located.group(id));
                })
                .map(Located::row);
    }

    public static Uni<GroupEntity> rename(Change change, GroupEntity row, Optional<String> name) {
        Group before = row.fact();
        return refuseTakenName(row.domainId, name.orElse(row.name), row.id)
                .chain(() -> {
                    row.name = name.orElse(row.name);
                    return DirectoryTables.edited(change, before, row.fact());
                })
                .replaceWith(row);
    }

    /** A group's name, normalized for comparison. */
    public static String folded(String name) {
        return Normalizer.normalize(Typed.plainSpaces(name), Normalizer.Form.NFC)
                .toLowerCase(Locale.ROOT);
    }

    private static Uni<Void> refuseTakenName(long domainId, String name, long ownId) {
        return DirectoryTables.groups("domain_id = $1 and id <> $2", domainId, ownId)
                .invoke(others -> {
                    if (others.stream().anyMatch(other -> folded(other.name()).equals(folded(name)))) {
                        throw new InvalidValue("name \"%s\" is already in use".formatted(name));
                    }
                })
                .replaceWithVoid();
    }
}
