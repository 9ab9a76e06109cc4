package dev.sluice.engine;

import dev.sluice.engine.sender.LooseAddress;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Where the mail host lets spam go. No record has it, so the caller says.
 *
 * @param relaySpam whether spam goes on to an alias's target on another host, even where the domain has a quarantine
 * @param localDomains those that Sluice does not host but the mail server delivers itself
 * @param mayForward false for a message that was forwarded as spam before, and so may be in a loop
 * @param filtersUnknownDomains whether mail for a domain that is not in the directory gets the provider's policy
 */
public record Routing(
        boolean relaySpam,
        Set<String> localDomains,
        boolean mayForward,
        Holding holding,
        boolean filtersUnknownDomains) {
    public static final Routing DEFAULT = new Routing(false, Set.of(), true);

    public Routing {
        localDomains = localDomains.stream()
                .map(name -> LooseAddress.parse("x@" + name.strip()).domain())
                .collect(Collectors.toUnmodifiableSet());
    }

    /** Whether the caller can hold a copy. */
    public enum Holding {
        POSSIBLE,
        /** It has no quarantine, so the handling applies. */
        NOT_SET_UP,
        /** Its quarantine cannot take this copy, which goes to the spam folder. A virus is discarded. */
        FULL;

        Decision applyTo(Decision decision) {
            if (!decision.hold() || this == POSSIBLE) {
                return decision;
            }
            return decision.with(
                    this == NOT_SET_UP || decision.reason().rule() == Rule.VIRUS
                            ? decision.action()
                            : Action.TO_FOLDER);
        }
    }

    /** For a caller that can hold mail, and filters only the directory's domains. */
    public Routing(boolean relaySpam, Set<String> localDomains, boolean mayForward) {
        this(relaySpam, localDomains, mayForward, Holding.POSSIBLE, false);
    }

    public Routing withoutForwarding() {
        return new Routing(relaySpam, localDomains, false, holding, filtersUnknownDomains);
    }

    public Routing with(Holding other) {
        return new Routing(relaySpam, localDomains, mayForward, other, filtersUnknownDomains);
    }

    boolean isLocal(String address) {
        return localDomains.contains(LooseAddress.parse(address).domain());
    }
}
