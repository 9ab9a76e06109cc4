package dev.sluice.mail.message;

import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What is known of SPF and DMARC. */
public record Checks(Result spf, Result dmarc) {
    public static final Checks UNKNOWN = new Checks(Result.NONE, Result.NONE);

    /** In the order in which one source overrides another: a forger gains nothing by adding a pass. */
    public enum Result {
        NONE,
        /** Also an error in the check. */
        NEUTRAL,
        PASS,
        SOFTFAIL,
        FAIL;

        public String spelling() {
            return name().toLowerCase(Locale.ROOT);
        }

        public static Result of(boolean passed, boolean failed) {
            return failed ? FAIL : passed ? PASS : NONE;
        }

        /** The gravest result whose symbol a scanner reported. */
        public static Result among(List<String> symbols, Map<String, Result> bySymbol) {
            return symbols.stream()
                    .map(symbol -> bySymbol.getOrDefault(symbol, NONE))
                    .reduce(NONE, Result::or);
        }

        Result or(Result other) {
            return compareTo(other) >= 0 ? this : other;
        }
    }

    public Checks or(Checks other) {
        return new Checks(spf.or(other.spf), dmarc.or(other.dmarc));
    }
}
