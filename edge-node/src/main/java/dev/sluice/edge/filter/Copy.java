package dev.sluice.edge.filter;

import static java.util.Objects.requireNonNull;

import dev.sluice.edge.scanner.MailFacts;
import org.jspecify.annotations.Nullable;

/** One recipient's copy on its way through the filter: it gets a treatment, and then a result. */
final class Copy {
    final Recipient recipient;
    private @Nullable Treatment treatment;
    private @Nullable String refusal;
    private @Nullable FilterResult result;

    Copy(Recipient recipient) {
        this.recipient = recipient;
    }

    void treat(Treatment decided) {
        treatment = decided;
    }

    Treatment treatment() {
        return requireNonNull(treatment);
    }

    /** Moves on to the treatment for a refused address. False if there is none. */
    boolean fallBack(String reply) {
        Treatment next = treatment().ifRefused();
        if (next != null) {
            treatment = next;
            refusal = reply;
        }
        return next != null;
    }

    void finish(MailFacts facts, boolean observed, @Nullable String nextHopReply) {
        result = new FilterResult.Done(
                recipient.address().text(),
                recipient.sentTo(),
                facts,
                treatment().policy(),
                treatment().outcome(),
                observed,
                nextHopReply,
                refusal);
    }

    void defer(String cause) {
        result = new FilterResult.Deferred(recipient.address().text(), recipient.sentTo(), cause);
    }

    boolean isOpen() {
        return result == null;
    }

    FilterResult result() {
        return requireNonNull(result);
    }
}
