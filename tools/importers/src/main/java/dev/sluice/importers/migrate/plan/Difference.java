package dev.sluice.importers.migrate.plan;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.sluice.importers.migrate.old.OldRow;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Mail that may get another verdict from Sluice than from the old system: mail to {@code scope} that meets every
 * condition that is given.
 *
 * @param senders patterns that its sender matches, all of them
 * @param blocked whether a block entry matches it
 * @param rows the old rows that are the cause
 */
@JsonInclude(JsonInclude.Include.NON_DEFAULT)
public record Difference(
        String scope,
        List<String> senders,
        @Nullable BigDecimal fromScore,
        @Nullable BigDecimal belowScore,
        @Nullable String scannerRule,
        boolean blocked,
        String effect,
        List<String> rows) {

    static Difference of(Target target, List<String> senders, String effect, OldRow... rows) {
        return new Difference(target.scope(), senders, null, null, null, false, effect, labels(rows));
    }

    static List<String> labels(OldRow... rows) {
        return Stream.of(rows).map(OldRow::label).distinct().toList();
    }

    /** Which mail it is about, in words. */
    public String mail() {
        return "mail to " + scope
                + (senders.isEmpty() ? "" : " from " + String.join(" and ", senders))
                + (fromScore == null ? "" : " with " + fromScore.toPlainString() + " points or more")
                + (belowScore == null ? "" : " and less than " + belowScore.toPlainString())
                + (scannerRule == null ? "" : " that hits " + scannerRule)
                + (blocked ? " from a blocked sender" : "");
    }
}
