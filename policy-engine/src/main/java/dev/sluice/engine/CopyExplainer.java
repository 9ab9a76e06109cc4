package dev.sluice.engine;

import static dev.sluice.engine.Explainer.step;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.engine.Explanation.Step;
import dev.sluice.events.Typed;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.Scope;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Says in words whose policy the {@link Planner} takes for a copy, what that policy says, and where the copy ends. */
final class CopyExplainer {
    private final Directory directory;
    private final Mail mail;
    private final Function<Policy, Explainer> explainerOf;

    CopyExplainer(Directory directory, ParsedMail parsed, Collection<EntryRecord> entries, Instant now) {
        this.directory = directory;
        this.mail = parsed.mail();
        this.explainerOf = policy -> new Explainer(policy, parsed, entries, now);
    }

    Explanation explain() {
        DeliveryPlan plan = Planner.plan(
                directory,
                mail,
                Routing.DEFAULT,
                each -> explainerOf.apply(each).decision());
        Decision decision = plan.decision();
        Policy policy = plan.policy();
        Addressees to = Addressees.of(directory, mail.recipient(), mail.deliveredTo());
        if (policy == null || to == null) {
            String text = "The domain of %s is not hosted here, so Sluice has no say over its mail."
                    .formatted(Typed.shortened(mail.recipient()));
            return new Explanation(
                    decision.verdict(), decision.action(), decision.reason(), text, List.of(step("recipient", text)));
        }
        Explainer explainer = explainerOf.apply(policy);
        List<Step> trace = new ArrayList<>(List.of(step("recipient", whosePolicy(to, policy))));
        trace.addAll(explainer.toVerdict());
        int firstCause = trace.size() - 1;
        explainer.discardStep().ifPresent(trace::add);
        String holder = decision.hold() ? policy.actionScope(decision, mail.score()) : null;
        if (holder != null) {
            trace.add(step("hold", "The quarantine rules of %s hold such mail.".formatted(holder)));
        }
        if (plan.isObserved()) {
            trace.add(
                    step("observe", "Its domain is only observed, so this is recorded, and the message is delivered."));
        }
        rerouting(explainer.decision().action(), plan).ifPresent(text -> trace.add(step("route", text)));

        StringBuilder summary = new StringBuilder(outcome(decision));
        trace.subList(firstCause, trace.size())
                .forEach(cause -> summary.append(' ').append(cause.text()));
        trace.add(step("action", outcome(decision)));
        return new Explanation(
                decision.verdict(),
                decision.action(),
                decision.reason(),
                summary.toString(),
                trace,
                plan.mailbox(),
                decision.hold() ? true : null);
    }

    private String whosePolicy(Addressees to, Policy deciding) {
        String written = Typed.shortened(mail.recipient());
        String real = Typed.shortened(requireNonNullElse(mail.deliveredTo(), mail.recipient()));
        if (!to.hosted()) {
            return "%s is not hosted here, so the address that the sender wrote counts. %s"
                    .formatted(real, leadsTo(written, deciding));
        }
        if (to.list() == null) {
            return leadsTo(real, deciding);
        }
        return deciding.place().equals(to.own().place())
                ? "The mailing list %s leaves this copy to its member. %s".formatted(written, leadsTo(real, deciding))
                : "%s is a mailing list, and its own settings decide this copy for %s.".formatted(written, real);
    }

    private static String leadsTo(String address, Policy policy) {
        Scope scope = policy.place().scope();
        if (scope.level() != Level.MAILBOX) {
            return "%s leads to no mailbox, so the policy of %s applies.".formatted(address, policy.name(scope));
        }
        String kind = policy.isMailingList() ? "mailing list" : "mailbox";
        return address.equalsIgnoreCase(policy.recipient())
                ? "%s is a %s.".formatted(policy.recipient(), kind)
                : "%s leads to the %s %s.".formatted(address, kind, policy.recipient());
    }

    /** Why the copy does not get the action that its policy asks for. Another account's settings stay unsaid. */
    private static Optional<String> rerouting(Action asked, DeliveryPlan plan) {
        if (asked.equals(plan.decision().action())) {
            return Optional.of("The forwarding address is in another account, whose own policy then applies.")
                    .filter(text -> !plan.effective().equals(plan));
        }
        if (asked.type() == Action.Type.FORWARD) {
            return Optional.of(
                    "It is not forwarded to %s: in another account, only a mailbox that keeps the message gets it."
                            .formatted(asked.to()));
        }
        return Optional.of(
                plan.relayed()
                        ? "The recipient is on another host, where Sluice files nothing and must change no subject."
                        : "A mailing list has no Quarantine folder, so its quarantine's owner or else each member gets it.");
    }

    private static String outcome(Decision decision) {
        Action action = decision.action();
        return "The message is %s and %s."
                .formatted(
                        decision.verdict().spelling().replace('_', ' '),
                        decision.hold()
                                ? "is held in the quarantine"
                                : switch (action.type()) {
                                    case DELIVER -> "is delivered";
                                    case TAG_SUBJECT -> "gets \"%s\" in its subject".formatted(action.text());
                                    case ADD_HEADER -> "gets \"%s\" in a header".formatted(action.text());
                                    case TO_FOLDER -> "goes to the Spam folder";
                                    case DISCARD -> "is discarded";
                                    case FORWARD -> "is forwarded to " + action.to();
                                    case QUARANTINE -> "goes to the quarantine of " + action.to();
                                });
    }
}
