package dev.sluice.tolerance.directory;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.directory.Group;
import dev.sluice.events.scope.Place;
import dev.sluice.kit.change.Change;
import io.smallrye.mutiny.Uni;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Adds and renames groups. */
public final class Groups {
    private Groups() {}

    public static Uni<GroupRow> add(Change change, DomainRow domain, Optional<String> given) {
        Domains.refuseAlias(domain);
        String name = given.orElseThrow(() -> new InvalidValue("name is required"));
        return refuseTakenName(domain.id, name, 0)
                .chain(Items::newId)
                .chain(id -> {
                    change.locate(new Place(domain.accountId, domain.id, id, null));
                    return Items.addGroups(change, List.of(new Group(id, domain.id, name)))
                            .chain(() -> Found.group(id));
                })
                .map(Found::row);
    }

    public static Uni<GroupRow> rename(Change change, GroupRow row, Optional<String> name) {
        Group before = row.fact();
        return refuseTakenName(row.domainId, name.orElse(row.name), row.id)
                .chain(() -> {
                    row.name = name.orElse(row.name);
                    return Items.edited(change, before, row.fact());
                })
                .replaceWith(row);
    }

    /** The form in which two names of groups are the same. */
    public static String folded(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    }

    private static Uni<Void> refuseTakenName(long domainId, String name, long ownId) {
        return Items.groups("domain_id = $1 and id <> $2", domainId, ownId)
                .invoke(others -> {
                    if (others.stream().anyMatch(other -> folded(other.name()).equals(folded(name)))) {
                        throw new InvalidValue("name \"%s\" is already in use".formatted(name));
                    }
                })
                .replaceWithVoid();
    }
}
