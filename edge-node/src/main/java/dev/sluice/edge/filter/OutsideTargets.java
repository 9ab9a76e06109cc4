package dev.sluice.edge.filter;

import dev.sluice.engine.Action;
import dev.sluice.engine.Policy;
import dev.sluice.engine.Verdict;
import dev.sluice.engine.View;
import dev.sluice.engine.sender.LooseAddress;
import dev.sluice.events.address.Address;
import dev.sluice.events.settings.Preference;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Treats mail that an alias sends on to another host. Relayed spam harms this host's reputation, and a changed subject
 * or body breaks the DKIM signature that the other host judges the mail by.
 *
 * @param localDomains those that Sluice does not host but the mail server delivers itself
 */
record OutsideTargets(boolean relaySpam, Set<String> localDomains) {
    boolean includes(Recipient recipient) {
        return recipient.own() == null
                && !localDomains.contains(
                        LooseAddress.parse(recipient.address().text()).domain());
    }

    Treatment adapt(Treatment treatment, View view) {
        Outcome outcome = treatment.outcome();
        Action action = outcome.action();
        if (action.type() == Action.Type.DISCARD) {
            return treatment;
        }
        if (action.type() == Action.Type.FORWARD) {
            return new Treatment(
                    outcome,
                    treatment.policy(),
                    treatment.preferences(),
                    adapt(treatment.with(outcome.toFolder()), view));
        }
        Map<String, String> unmarked = new HashMap<>(treatment.preferences());
        unmarked.keySet().retainAll(Set.of(Preference.FOLD_HEADERS.spelling()));
        Treatment signatureKept = new Treatment(outcome, treatment.policy(), unmarked, null);
        Optional<Address> quarantine = outcome.verdict() == Verdict.SPAM && !relaySpam
                ? quarantineBeside(treatment.mailbox(), view)
                : Optional.empty();
        if (quarantine.isPresent()) {
            return signatureKept.with(outcome.with(new Action(Action.Type.QUARANTINE, null, quarantine.get(), null)));
        }
        return signatureKept.with(
                action.type() == Action.Type.TAG_SUBJECT
                        ? outcome.with(new Action(Action.Type.ADD_HEADER, action.text(), null, null))
                        : outcome);
    }

    private static Optional<Address> quarantineBeside(String mailbox, View view) {
        return view.policy("quarantine" + mailbox.substring(mailbox.lastIndexOf('@')))
                .filter(Policy::isInDirectory)
                .map(policy -> Address.parse(policy.recipient()));
    }
}
