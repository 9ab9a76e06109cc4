package dev.sluice.engine.sender;

import dev.sluice.events.Typed;
import org.jspecify.annotations.Nullable;

/** What a message's SPF and DMARC results say about its senders. */
record Checks(@Nullable String spf, @Nullable String dmarc) {
    Standing ofEnvelope() {
        if (is(spf, "pass")) {
            // A mailing list passes SPF while its authors fail DMARC, so its own address can still be allowed.
            return new Standing(false, null, failed(dmarc) ? Doubt.DMARC_FAILED : null, true);
        }
        return new Standing(false, failure(), null, false);
    }

    Standing ofAuthor(LooseAddress author, @Nullable LooseAddress envelope) {
        if (is(dmarc, "pass")) {
            return new Standing(true, null, null, true);
        }
        boolean aligned = envelope != null
                && !author.domain().isEmpty()
                && author.domain().equals(envelope.domain());
        return new Standing(true, failure(), null, aligned && is(spf, "pass"));
    }

    boolean anyResult() {
        return isResult(spf) || isResult(dmarc);
    }

    private @Nullable Doubt failure() {
        return failed(dmarc) ? Doubt.DMARC_FAILED : failed(spf) ? Doubt.SPF_FAILED : null;
    }

    private static boolean isResult(@Nullable String text) {
        return text != null && !is(text, "") && !is(text, "none");
    }

    private static boolean failed(@Nullable String result) {
        return is(result, "fail") || is(result, "hardfail");
    }

    private static boolean is(@Nullable String result, String wanted) {
        return result != null && Typed.strip(result).equalsIgnoreCase(wanted);
    }
}
