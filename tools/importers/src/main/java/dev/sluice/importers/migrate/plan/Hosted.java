package dev.sluice.importers.migrate.plan;

import dev.sluice.events.InvalidValue;
import dev.sluice.importers.migrate.old.Audience;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The domains and mailboxes that Sluice has below the scope that stands for everyone. */
public final class Hosted {
    private final Target root;
    private final boolean addsMailboxes;
    private final Map<String, Target> domains = new TreeMap<>();
    private final Set<String> mailboxes = new HashSet<>();
    private final Map<String, List<String>> mailboxesByName = new HashMap<>();
    private final Map<String, String> aliases = new HashMap<>();

    /** With {@code addsMailboxes}, an address that its domain lacks counts as a mailbox, which a write then adds. */
    public Hosted(String scope, boolean addsMailboxes) {
        this.root = new Target(scope, null);
        this.addsMailboxes = addsMailboxes;
    }

    public void addDomain(String name) {
        domains.put(name, new Target("domain:" + name, root));
    }

    public void addMailbox(String address) {
        mailboxes.add(address);
        mailboxesByName
                .computeIfAbsent(address.substring(0, address.indexOf('@')), none -> new ArrayList<>(1))
                .add(address);
    }

    public void addAlias(String name, String target) {
        aliases.put(name, target);
    }

    Target root() {
        return root;
    }

    List<Target> domains() {
        return List.copyOf(domains.values());
    }

    /** Throws {@link InvalidValue}, with the reason, when there is none. */
    List<Target> targetsOf(Audience audience) {
        String name = audience.name();
        List<Target> found = switch (audience.form()) {
            case EVERYONE -> List.of(root);
            case DOMAIN -> List.of(domain(name));
            case MAILBOX -> List.of(mailbox(name));
            case DOMAIN_AND_SUBDOMAINS ->
                domains.values().stream()
                        .filter(domain -> ("." + domain.name()).endsWith("." + name))
                        .toList();
            case NAME_IN_ANY_DOMAIN ->
                mailboxesByName.getOrDefault(name, List.of()).stream()
                        .map(this::mailbox)
                        .toList();
        };
        if (found.isEmpty()) {
            throw new InvalidValue("Nothing in the directory of %s fits it.".formatted(root.scope()));
        }
        return found;
    }

    private Target domain(String name) {
        refuseAlias(name);
        Target domain = domains.get(name);
        if (domain == null) {
            throw new InvalidValue("The domain is not in the directory of %s.".formatted(root.scope()));
        }
        return domain;
    }

    private Target mailbox(String address) {
        Target domain = domain(address.substring(address.indexOf('@') + 1));
        refuseAlias(address);
        if (!mailboxes.contains(address)) {
            // Written to, such an address would stand for another mailbox, or for none.
            if (address.indexOf('+') > 0 || address.startsWith("*@")) {
                throw new InvalidValue("Sluice has no policy for a +tag or a catch-all alone.");
            }
            if (!addsMailboxes) {
                throw new InvalidValue("The mailbox is not in the directory. To add it, give --add-mailboxes.");
            }
        }
        return new Target("mailbox:" + address, domain);
    }

    private void refuseAlias(String name) {
        if (aliases.containsKey(name)) {
            throw new InvalidValue("%s is an alias, and has the policy of %s.".formatted(name, aliases.get(name)));
        }
    }
}
