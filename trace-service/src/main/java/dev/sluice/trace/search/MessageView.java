package dev.sluice.trace.search;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sluice.events.Typed;
import dev.sluice.events.message.MessageIds;
import dev.sluice.events.message.Via;
import dev.sluice.events.scope.Place;
import dev.sluice.kit.db.SqlRow;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One recorded message, for one recipient. */
@RegisterForReflection
@Schema(
        name = "Message",
        requiredProperties = {
            "id",
            "time",
            "node",
            "via",
            "recipient",
            "mailbox",
            "symbols",
            "observed",
            "verdict",
            "action",
            "reason"
        })
public record MessageView(
        String id,
        Instant time,
        String node,
        Via via,

        @Schema(description = "The address that the sender wrote")
        String recipient,

        @Schema(description = "Whose policy decided") String mailbox,

        @Schema(description = "The mail server's recipient, if an alias or a mailing list made it neither of those")
        @Nullable
        String deliveredTo,

        @Schema(description = "The envelope sender") @Nullable
        String sender,

        @Nullable String headerFrom,
        @Nullable String clientIp,
        @Nullable String queueId,
        @Nullable String messageId,
        @Nullable String subject,
        @Nullable BigDecimal score,
        @Nullable String spf,
        @Nullable String dmarc,

        @Schema(description = "The scanner's rules that matched")
        List<String> symbols,

        @Schema(description = "The filter only marked the message. The action is what it would have done.")
        boolean observed,

        Verdict verdict,
        Done action,
        Why reason,

        @Schema(
                enumeration = {"spam", "ham"},
                description = "What a person said of it")
        @Nullable
        String feedback) {
    public static final int COLUMN_COUNT = 32;
    public static final String COLUMNS = """
            id::text, node, via, coalesce(recipient, mailbox), mailbox, delivered_to, sender, header_from, client_ip,
            queue_id, message_id, subject, score, spf, dmarc, symbols, observed, verdict,
            action, action_text, action_to, action_notify, rule, reason_scope, source, pattern,
            account_id, domain_id, group_id, mailbox_id, action_scope, feedback
            """;

    /** What the filter did, what the policy port answered, or what was advised over HTTP. */
    @RegisterForReflection
    @Schema(name = "MessageAction", requiredProperties = "type")
    public record Done(
            @Schema(description = "The type of a decision's action, reject or hold", examples = "to_folder")
            String type,

            @Nullable String text,
            @Nullable String to,
            @JsonProperty("notify") @Nullable String owner,

            @Schema(description = "The scope whose rules chose it in place of the handling, as discard rules do")
            @Nullable
            String from) {}

    /** Why the message got its verdict. */
    @RegisterForReflection
    @Schema(
            name = "MessageReason",
            requiredProperties = {"rule", "source"})
    public record Why(
            @Schema(description = "The rule of a decision, or scanner", examples = "score")
            String rule,

            @Nullable String scope,
            String source,
            @Nullable String pattern) {}

    public static MessageView of(SqlRow row) {
        String symbols = row.textOrNull(15);
        return new MessageView(
                row.text(0),
                MessageIds.timeOf(UUID.fromString(row.text(0))),
                row.text(1),
                Typed.choice("via", Via.values(), row.text(2)),
                row.text(3),
                row.text(4),
                row.textOrNull(5),
                row.textOrNull(6),
                row.textOrNull(7),
                row.textOrNull(8),
                row.textOrNull(9),
                row.textOrNull(10),
                row.textOrNull(11),
                score(row.textOrNull(12)),
                row.textOrNull(13),
                row.textOrNull(14),
                symbols == null ? List.of() : symbols.lines().toList(),
                row.flag(16),
                Typed.choice("verdict", Verdict.values(), row.text(17)),
                new Done(row.text(18), row.textOrNull(19), row.textOrNull(20), row.textOrNull(21), row.textOrNull(30)),
                new Why(row.text(22), row.textOrNull(23), row.text(24), row.textOrNull(25)),
                row.textOrNull(31));
    }

    public static Place placeOf(SqlRow row) {
        return new Place(row.number(26), row.number(27), row.numberOrNull(28), row.numberOrNull(29));
    }

    static @Nullable BigDecimal score(@Nullable String stored) {
        return stored == null ? null : new BigDecimal(stored);
    }
}
