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
 */
public record Routing(boolean relaySpam, Set<String> localDomains, boolean mayForward) {
    public static final Routing DEFAULT = new Routing(false, Set.of(), true);

    public Routing {
        localDomains = localDomains.stream()
                .map(name -> LooseAddress.parse("x@" + name.strip()).domain())
                .collect(Collectors.toUnmodifiableSet());
    }

    public Routing withoutForwarding() {
        return new Routing(relaySpam, localDomains, false);
    }

    boolean isLocal(String address) {
        return localDomains.contains(LooseAddress.parse(address).domain());
    }
}
