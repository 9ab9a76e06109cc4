package dev.sluice.edge.log;

import dev.sluice.edge.message.HeaderText;
import dev.sluice.engine.Action;
import dev.sluice.engine.Decision;
import dev.sluice.engine.Mail;
import dev.sluice.engine.Policy;
import dev.sluice.engine.Reason;
import dev.sluice.engine.Verdict;
import dev.sluice.engine.sender.Origin;
import dev.sluice.engine.sender.SenderForm;
import dev.sluice.events.message.DecisionRecord;
import dev.sluice.events.message.MailText;
import dev.sluice.events.message.MessageFacts;
import dev.sluice.events.message.MessageIds;
import dev.sluice.events.message.MessageOutcome;
import dev.sluice.events.message.Via;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One real message and its end, for one recipient.
 *
 * @param mail as it was decided on, with the address that the sender wrote
 * @param deliveredTo the recipient as the mail server named it
 * @param policy the one that decided
 */
public record Decided(
        Via via,
        Mail mail,
        String deliveredTo,
        MessageLabels labels,
        List<String> symbols,
        Policy policy,
        boolean observed,
        MessageOutcome outcome) {
    /** The text from which a line of the record's length is left, however it is encoded. */
    private static final int LONGEST_ENCODED = 4096;

    /** For a decision that the node only gave, and did not carry out. */
    public static Decided answered(Via via, Mail mail, MessageLabels labels, Policy policy, Decision decision) {
        Action action = decision.action();
        String done = via == Via.POLICY ? MessageOutcome.REJECT : action.type().spelling();
        Action details = via == Via.POLICY ? new Action(action.type(), null, null, null) : action;
        return new Decided(
                via,
                mail,
                mail.recipient(),
                labels,
                List.of(),
                policy,
                false,
                outcome(
                        decision.verdict(),
                        done,
                        details,
                        decision.reason().rule().spelling(),
                        decision.reason()));
    }

    public static MessageOutcome outcome(Verdict verdict, String done, Action details, String rule, Reason reason) {
        return new MessageOutcome(
                verdict.spelling(),
                done,
                details.text(),
                Objects.toString(details.to(), null),
                Objects.toString(details.owner(), null),
                rule,
                reason.scope(),
                reason.source().spelling(),
                reason.pattern());
    }

    /** About how many bytes of heap this holds. */
    long weight() {
        long characters = length(mail.recipient()) + length(mail.sender()) + length(mail.headerFrom());
        characters += length(mail.clientIp()) + length(mail.spf()) + length(mail.dmarc());
        characters += length(labels.queueId()) + length(labels.messageId()) + length(labels.subject());
        return 1000 + 2 * characters + 100L * symbols.size();
    }

    DecisionRecord toRecord(UUID id, String node, boolean withSubject) {
        String from =
                mail.headerFrom() == null ? null : MailText.ends(mail.headerFrom(), MessageFacts.LONGEST_RAW_FROM);
        MessageFacts facts = new MessageFacts(
                mail.sender(),
                decoded(from),
                from,
                senders(from),
                mail.clientIp(),
                labels.queueId(),
                labels.messageId(),
                withSubject ? decoded(labels.subject()) : null,
                mail.score(),
                mail.spf(),
                mail.dmarc(),
                symbols);
        String mailbox = policy.recipient();
        boolean elsewhere = !deliveredTo.equalsIgnoreCase(mail.recipient()) && !deliveredTo.equalsIgnoreCase(mailbox);
        return new DecisionRecord(
                DecisionRecord.SCHEMA,
                id,
                MessageIds.timeOf(id),
                node,
                via,
                policy.place(),
                mail.recipient(),
                mailbox,
                elsewhere ? deliveredTo : null,
                facts,
                observed,
                outcome);
    }

    /** The envelope's forms stay, however many addresses the header has. */
    private List<String> senders(@Nullable String from) {
        List<String> ofHeader = new ArrayList<>();
        List<String> ofEnvelope = new ArrayList<>();
        for (SenderForm form : Origin.of(mail.sender(), from, null, null, null).senders()) {
            List<String> forms = form.fromHeader() ? ofHeader : ofEnvelope;
            if (!form.atDomain().isEmpty() && forms.size() < 4) {
                forms.add(form.address());
            }
        }
        ofHeader.addAll(ofEnvelope);
        return ofHeader;
    }

    private static @Nullable String decoded(@Nullable String value) {
        if (value == null) {
            return null;
        }
        String start = value.substring(0, Math.min(value.length(), LONGEST_ENCODED));
        String unfolded =
                start.indexOf('\n') < 0 ? start : start.replace("\r", "").replace("\n", "");
        return unfolded.contains("=?") ? HeaderText.decode(unfolded) : unfolded;
    }

    private static long length(@Nullable String text) {
        return text == null ? 0 : text.length();
    }
}
