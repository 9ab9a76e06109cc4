package dev.sluice.edge.log;

import org.jspecify.annotations.Nullable;

/** What people know a message by, as its header has it. No decision reads these. */
public record MessageLabels(
        @Nullable String queueId,
        @Nullable String messageId,
        @Nullable String subject) {
    public static final MessageLabels NONE = new MessageLabels(null, null, null);
}
