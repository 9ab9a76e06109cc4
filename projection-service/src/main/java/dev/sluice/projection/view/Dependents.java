package dev.sluice.projection.view;

import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.Scope;
import dev.sluice.projection.view.Items.By;
import dev.sluice.projection.view.Items.Link;
import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Finds the effective records that rest on an input. */
final class Dependents {
    private Dependents() {}

    /** The items' own names, all that any domain of those names holds, and every alias of any of these. */
    static Uni<List<Name>> ofItems(Set<Scope> scopes) {
        List<Link> found = new ArrayList<>();
        return Items.links(By.KEY, scopes)
                .invoke(found::addAll)
                .chain(() -> Items.links(By.NAME, ofDomains(found, Link::name)))
                .chain(namesakes -> Items.links(By.PARENT, ofDomains(namesakes, Link::key)))
                .invoke(found::addAll)
                .chain(() ->
                        Items.links(By.ALIAS_OF, found.stream().map(Link::key).toList()))
                .invoke(found::addAll)
                .chain(() -> names(found));
    }

    /** Settings above the domains are left to {@link Fanout}. */
    static Uni<List<Name>> ofBlocks(Set<Scope> scopes) {
        Map<Boolean, List<Scope>> isGroup =
                scopes.stream().collect(Collectors.partitioningBy(scope -> scope.level() == Level.GROUP));
        List<Link> found = new ArrayList<>();
        return Items.links(By.KEY, isGroup.getOrDefault(false, List.of()))
                .invoke(found::addAll)
                .chain(() -> Items.links(By.MEMBER_OF, isGroup.getOrDefault(true, List.of())))
                .invoke(found::addAll)
                .chain(() -> names(found));
    }

    private static Uni<List<Name>> names(List<Link> links) {
        Set<String> parents = links.stream()
                .filter(link -> !link.isDomain())
                .map(Link::parent)
                .collect(Collectors.toSet());
        return Items.links(By.KEY, parents).map(domains -> {
            Map<String, String> domainNames = domains.stream().collect(Collectors.toMap(Link::key, Link::name));
            List<Name> names = new ArrayList<>();
            for (Link link : links) {
                String domain = link.isDomain() ? link.name() : domainNames.get(link.parent());
                if (domain != null) {
                    names.add(new Name(domain, link.isDomain() ? null : link.local()));
                }
            }
            return names;
        });
    }

    private static List<String> ofDomains(List<Link> links, Function<Link, String> column) {
        return links.stream().filter(Link::isDomain).map(column).toList();
    }
}
