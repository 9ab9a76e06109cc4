package dev.sluice.edge.log;

import dev.sluice.engine.Mail;
import dev.sluice.engine.sender.Origin;
import dev.sluice.engine.sender.SenderForm;
import dev.sluice.events.message.MailText;
import dev.sluice.events.message.MessageFacts;
import dev.sluice.mail.message.HeaderText;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What people know a message by, as its header has it. No decision reads these. */
public record MessageLabels(
        @Nullable String queueId,
        @Nullable String messageId,
        @Nullable String subject) {
    public static final MessageLabels NONE = new MessageLabels(null, null, null);

    /** The text from which a line of the record's length is left, however it is encoded. */
    private static final int LONGEST_ENCODED = 4096;

    /** What is recorded of the message, decoded and cut. All its recipients' records can share it. */
    MessageFacts with(Mail mail, List<String> symbols) {
        String from =
                mail.headerFrom() == null ? null : MailText.ends(mail.headerFrom(), MessageFacts.LONGEST_RAW_FROM);
        return new MessageFacts(
                mail.sender(),
                decoded(from),
                from,
                senders(mail.sender(), from),
                mail.clientIp(),
                queueId,
                messageId,
                decoded(subject),
                mail.score(),
                mail.spf(),
                mail.dmarc(),
                symbols);
    }

    /** The envelope's forms stay, however many addresses the header has. */
    private static List<String> senders(@Nullable String sender, @Nullable String from) {
        List<String> ofHeader = new ArrayList<>();
        List<String> ofEnvelope = new ArrayList<>();
        for (SenderForm form : Origin.of(sender, from, null, null, null).senders()) {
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
}
