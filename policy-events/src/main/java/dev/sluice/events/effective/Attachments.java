package dev.sluice.events.effective;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.AttachmentRules;

/** Attachment rules, and where they were set. */
public record Attachments(AttachmentRules rules, Scope from) {
    public Attachments {
        requireNonNull(rules, "rules");
        requireNonNull(from, "from");
    }
}
