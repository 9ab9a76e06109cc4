package dev.sluice.kit.messages;

import io.quarkus.runtime.annotations.RegisterForReflection;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A page of recorded messages, newest first, as {@code trace-service} gives them to a preview.
 *
 * @param next absent on the last page. A page can be short, or empty, and still have one.
 */
@RegisterForReflection
public record Replay(List<Message> messages, @Nullable String next) {
    /**
     * What was decided on, and what to show it by.
     *
     * @param headerFrom not decoded
     * @param condemned whether the mailbox's policy had no say, since it has a virus, the scanner forced an action, or the message is
     *     spam that its own account forwarded
     */
    @RegisterForReflection
    public record Message(
            String id,
            String recipient,
            String mailbox,
            @Nullable String deliveredTo,
            @Nullable String sender,
            @Nullable String headerFrom,
            @Nullable String clientIp,
            @Nullable BigDecimal score,
            @Nullable String spf,
            @Nullable String dmarc,
            @Nullable String subject,
            boolean condemned,
            @Nullable List<String> attachments) {}

    /** Those of some messages that today's policy calls clean. */
    @RegisterForReflection
    public record Clean(List<String> ids, boolean complete) {}
}
