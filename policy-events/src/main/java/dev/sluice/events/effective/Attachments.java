package dev.sluice.events.effective;
import dev.sluice.events.settings.AttachmentRules;
import dev.sluice.events.scope.Scope;

import static java.util.Objects.requireNonNull;
/** Attachment rules, and where they were set. */
public record Attachments(AttachmentRules rules, Scope from) { public Attachments { requireNonNull(rules, "rules"); requireNonNull(from, "from"); } }
