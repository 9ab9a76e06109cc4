package dev.sluice.engine;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.address.Address;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Decides one copy of a message, through aliases, mailing lists and forwarding.
 *
 * <ol>
 *   <li>A virus or a forbidden attachment decides first. Then a mailing list's own settings do, and else the recipient's policy.
 *   <li>Spam that would be sent on stays in the spam folder where its new address must not get it.
 *   <li>A copy for another host has no folder of ours, so its spam is quarantined here or only gets a header.
 * </ol>
 */
final class Planner {
    private final Directory directory;
    private final Addressees to;
    private final Function<Policy, Decision> decisionOf;
    private final Routing routing;
    private final boolean relayed;

    private Planner(
            Directory directory, Addressees to, Function<Policy, Decision> decisionOf, Routing routing, String real) {
        this.directory = directory;
        this.to = to;
        this.decisionOf = decisionOf.andThen(routing.holding()::applyTo);
        this.routing = routing;
        this.relayed = !to.hosted() && !routing.isLocal(real);
    }

    /** Takes from {@code decisionOf} what each policy alone says of the message. */
    static DeliveryPlan plan(Directory directory, Mail mail, Routing routing, Function<Policy, Decision> decisionOf) {
        Addressees to = Addressees.of(directory, mail.recipient(), mail.deliveredTo());
        if (to == null && routing.filtersUnknownDomains() && mail.recipient().contains("@")) {
            to = new Addressees(
                    directory.ofProvider(mail.recipient()),
                    null,
                    mail.deliveredTo() == null || mail.deliveredTo().equalsIgnoreCase(mail.recipient()));
        }
        if (to == null) {
            return DeliveryPlan.NOT_HOSTED;
        }
        return mail.deliveredTo() == null
                ? alone(to.own(), decisionOf.apply(to.own()))
                : new Planner(directory, to, decisionOf, routing, mail.deliveredTo()).plan();
    }

    /** Looks up every address that a plan could need, and returns the policies whose entries it could need. */
    static List<Policy> policiesFor(Directory directory, String recipient, @Nullable String deliveredTo) {
        Addressees to = Addressees.of(directory, recipient, deliveredTo);
        List<Policy> policies = new ArrayList<>(to == null ? List.of() : to.policies());
        for (Policy policy : deliveredTo == null ? List.<Policy>of() : List.copyOf(policies)) {
            Action spam = policy.spamAction();
            directory.listed(policy.quarantineAddress());
            directory.listed(Objects.toString(spam.owner(), null));
            Policy target = spam.type() == Action.Type.FORWARD ? forwardingTarget(directory, spam) : null;
            if (target != null) {
                policies.add(target);
            }
        }
        return policies;
    }

    private DeliveryPlan plan() {
        Decision own = decisionOf.apply(to.own());
        Policy list = to.list();
        DeliveryPlan byList = list == null || own.reason().rule().protects() ? null : byList(list, own);
        return byList != null ? byList : routed(to.own(), own);
    }

    /** Null where the member's policy decides. */
    private @Nullable DeliveryPlan byList(Policy list, Decision ofMember) {
        Decision ofList = decisionOf.apply(list);
        if (ofList.action().type() == Action.Type.QUARANTINE) {
            return routed(list, ofList);
        }
        if (!isOwn(ofList, to.own())) {
            return null;
        }
        return switch (ofList.reason().rule()) {
            case BLOCK_ENTRY, EXCLUSIVE, ATTACHMENT -> {
                DeliveryPlan plan = routed(list, ofList);
                yield plan.decision().reachesRecipient() && ofMember.verdict() == Verdict.SPAM ? null : plan;
            }
            case ALLOW_ENTRY, FILTER_OFF -> {
                boolean blocked = ofMember.reason().rule() == Rule.BLOCK_ENTRY && isOwn(ofMember, list);
                yield list.sharesAccountWith(to.own()) && !blocked ? routed(list, ofList) : null;
            }
            default -> null;
        };
    }

    /** Whether the entry or setting that decided is one that does not apply to the other party. */
    private static boolean isOwn(Decision decision, Policy other) {
        String scope = decision.reason().scope();
        return scope != null && !other.includes(scope);
    }

    private DeliveryPlan routed(Policy policy, Decision decision) {
        if (decision.hold()) {
            return new DeliveryPlan(decision, policy, to.own(), relayed, null, null);
        }
        return switch (decision.action().type()) {
            case FORWARD -> forwarded(policy, decision);
            case QUARANTINE -> quarantined(policy, decision);
            case DISCARD -> new DeliveryPlan(decision, policy, to.own(), relayed, null, null);
            default -> keptHome(policy, decision);
        };
    }

    /** A forward passes the mail server's aliases unfiltered, so in another account only a plain mailbox gets one. */
    private DeliveryPlan forwarded(Policy policy, Decision decision) {
        DeliveryPlan inFolder = keptHome(policy, decision.with(Action.TO_FOLDER));
        if (!routing.mayForward()) {
            return inFolder;
        }
        Policy target = forwardingTarget(directory, decision.action());
        DeliveryPlan atTarget = null;
        if (target != null && target.sharesAccountWith(policy)) {
            atTarget = alone(target, decision.with(Action.DELIVER));
        } else if (target != null) {
            Decision theirs = decisionOf.apply(target);
            if (!isPlainMailbox(target) || theirs.hold() || theirs.action().type() == Action.Type.FORWARD) {
                return inFolder;
            }
            atTarget = alone(target, theirs);
        }
        return new DeliveryPlan(decision, policy, to.own(), relayed, inFolder, atTarget);
    }

    private DeliveryPlan quarantined(Policy policy, Decision decision) {
        Action action = decision.action();
        boolean own = policy.recipient().equals(String.valueOf(action.to()));
        if (!own || !(policy.isMailingList() || relayed)) {
            return heldIn(action, policy, decision);
        }
        // Neither a mailing list nor another host has a Quarantine folder.
        Policy owner = policy.isMailingList() ? directory.listed(Objects.toString(action.owner(), null)) : null;
        return owner != null && isPlainMailbox(owner) && owner.sharesAccountWith(policy)
                ? heldIn(quarantineOf(owner, action.owner()), policy, decision)
                : keptHome(policy, decision.with(Action.TO_FOLDER));
    }

    /** Relayed spam harms this host's reputation, so it stays here if the domain has a quarantine mailbox. */
    private DeliveryPlan keptHome(Policy policy, Decision decision) {
        Policy quarantine = relayed && decision.verdict() == Verdict.SPAM && !routing.relaySpam()
                ? directory.listed(policy.quarantineAddress())
                : null;
        // Mail for the quarantine's own address has been expanded already.
        return quarantine == null || quarantine.place().equals(policy.place())
                ? asAddressed(policy, decision)
                : heldIn(quarantineOf(quarantine, null), policy, decision);
    }

    private DeliveryPlan heldIn(Action quarantine, Policy policy, Decision decision) {
        DeliveryPlan inFolder = asAddressed(policy, decision.with(Action.TO_FOLDER));
        return new DeliveryPlan(decision.with(quarantine), policy, to.own(), relayed, inFolder, null);
    }

    /** A changed subject would break the DKIM signature that another host judges the mail by. */
    private DeliveryPlan asAddressed(Policy policy, Decision decision) {
        Action action = decision.action();
        if (relayed && action.type() != Action.Type.DELIVER) {
            String text = action.text() == null ? Policy.LABEL.text() : action.text();
            action = new Action(Action.Type.ADD_HEADER, text, null, null);
        }
        return new DeliveryPlan(decision.with(action), policy, to.own(), relayed, null, null);
    }

    private static DeliveryPlan alone(Policy policy, Decision decision) {
        return new DeliveryPlan(decision, policy, policy, false, null, null);
    }

    private static @Nullable Policy forwardingTarget(Directory directory, Action forward) {
        return directory.resolveWithoutCatchAll(requireNonNull(forward.to()).toString());
    }

    private static boolean isPlainMailbox(Policy policy) {
        return policy.isInDirectory() && !policy.isMailingList();
    }

    private static Action quarantineOf(Policy mailbox, @Nullable Address owner) {
        return new Action(Action.Type.QUARANTINE, null, Address.parse(mailbox.recipient()), owner);
    }
}
