package dev.sluice.edge.policy;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sluice.edge.decide.Decider;
import dev.sluice.edge.decide.Postmaster;
import dev.sluice.edge.follow.NotReady;
import dev.sluice.edge.log.MessageLabels;
import dev.sluice.edge.log.MessageLog;
import dev.sluice.engine.DeliveryPlan;
import dev.sluice.engine.Mail;
import dev.sluice.engine.Rule;
import dev.sluice.events.address.RecipientDelimiters;
import dev.sluice.events.message.Via;
import org.jboss.logging.Logger;

/** What matters of one request from Postfix. An attribute that was not sent is empty. */
record PolicyRequest(String recipient, String sender, String client, String saslUser) {
    private static final Logger LOG = Logger.getLogger(PolicyRequest.class);

    /** Never OK: it would skip Postfix's relay checks. */
    enum Answer {
        DUNNO("DUNNO"),
        REJECT("REJECT 5.7.1 The recipient does not accept mail from this sender"),
        DEFER("DEFER_IF_PERMIT 4.3.0 The spam policy is not available; try again later");

        private final String text;

        Answer(String action) {
            text = "action=" + action + "\n\n";
        }

        byte[] bytes() {
            return text.getBytes(US_ASCII);
        }
    }

    /** In observe mode nothing is refused or deferred, and what would have been refused is recorded. */
    Answer answer(Decider decider, MessageLog log, RecipientDelimiters delimiters, boolean observe) {
        Answer answer = decide(decider, log, delimiters, observe);
        return observe ? Answer.DUNNO : answer;
    }

    private Answer decide(Decider decider, MessageLog log, RecipientDelimiters delimiters, boolean observe) {
        if (!saslUser.isEmpty() || recipient.isEmpty() || Postmaster.is(recipient, delimiters)) {
            return Answer.DUNNO;
        }
        try {
            Mail mail = Mail.ofEnvelope(recipient, sender, client);
            DeliveryPlan plan = decider.decide(mail, Via.POLICY);
            if (plan.decision().reason().rule() != Rule.BLOCK_ENTRY) {
                return Answer.DUNNO;
            }
            log.answered(Via.POLICY, mail, MessageLabels.NONE, plan, observe || plan.isObserved());
            return plan.isObserved() ? Answer.DUNNO : Answer.REJECT;
        } catch (NotReady e) {
            return Answer.DEFER;
        } catch (RuntimeException e) {
            LOG.error("A policy lookup failed", e);
            return Answer.DEFER;
        }
    }
}
