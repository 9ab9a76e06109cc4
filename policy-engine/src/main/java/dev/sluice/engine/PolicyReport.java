package dev.sluice.engine;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sluice.engine.sender.LooseAddress;
import dev.sluice.events.Source;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.address.LocalPart;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.directory.MailboxType;
import dev.sluice.events.directory.UserType;
import dev.sluice.events.effective.Attachments;
import dev.sluice.events.effective.Discard;
import dev.sluice.events.effective.DomainRecord;
import dev.sluice.events.effective.Filter;
import dev.sluice.events.effective.Hold;
import dev.sluice.events.effective.Threshold;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.DigestPeriod;
import dev.sluice.events.settings.FilterLevel;
import dev.sluice.events.settings.FolderCleaner;
import dev.sluice.events.settings.QuarantineRules;
import dev.sluice.events.settings.SettingsBlock;
import dev.sluice.events.settings.TagLocation;
import dev.sluice.events.settings.Tolerance;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A recipient's effective policy, with where each setting came from. Scopes with no entries are not in {@code lists}. */
public record PolicyReport(
        String recipient,
        ThresholdPart threshold,
        FilterPart filter,
        ActionPart spamAction,
        @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable FolderCleaner folderCleaner,
        Map<String, String> spamassassin,
        List<ListPart> lists,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable DiscardPart discard,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable QuarantinePart quarantine,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable AttachmentPart attachments,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Boolean observe) {
    /** A policy with no quarantine or attachment rules, which is carried out. */
    public PolicyReport(
            String recipient,
            ThresholdPart threshold,
            FilterPart filter,
            ActionPart spamAction,
            @Nullable FolderCleaner folderCleaner,
            Map<String, String> spamassassin,
            List<ListPart> lists,
            @Nullable DiscardPart discard) {
        this(recipient, threshold, filter, spamAction, folderCleaner, spamassassin, lists, discard, null, null, null);
    }

    /** A policy with no discard rules. */
    public PolicyReport(
            String recipient,
            ThresholdPart threshold,
            FilterPart filter,
            ActionPart spamAction,
            @Nullable FolderCleaner folderCleaner,
            Map<String, String> spamassassin,
            List<ListPart> lists) {
        this(recipient, threshold, filter, spamAction, folderCleaner, spamassassin, lists, null);
    }

    /** Either the four fields of a tolerance, or {@code requiredHits}. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record ThresholdPart(
            @Nullable Integer min,
            @Nullable Integer max,
            @Nullable TagLocation location,
            @Nullable String text,
            @Nullable BigDecimal requiredHits,
            String from,
            Source source) {}

    /** The filter level. */
    public record FilterPart(FilterLevel level, String from, Source source) {}

    /** The {@link Action} that spam gets. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record ActionPart(
            Action.Type type,
            @Nullable String text,
            @Nullable Address to,
            @JsonProperty("notify") @Nullable Address owner,
            String from,
            Source source) {}

    /** The discard rules. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record DiscardPart(
            @Nullable BigDecimal fromScore,
            boolean blocked,
            String from,
            @Nullable Boolean refuse) {
        /** Rules that refuse nothing. */
        public DiscardPart(@Nullable BigDecimal fromScore, boolean blocked, String from) {
            this(fromScore, blocked, from, null);
        }
    }

    /** The quarantine rules. */
    public record QuarantinePart(
            boolean spam, boolean possibleSpam, int days, int keepDiscardedDays, DigestPeriod digest, String from) {}

    /** The attachment rules. */
    public record AttachmentPart(List<String> block, String from) {}

    /** The size of one scope's lists. */
    public record ListPart(String scope, long allow, long block) {}

    /**
     * What holds for a scope above the mailboxes: the policy of a mailbox in it that has no settings further down.
     *
     * @param name the scope as people spell it, which stands in for the recipient
     * @param domain absent above the domains
     */
    public static PolicyReport ofScope(
            String name,
            Place place,
            @Nullable DomainName domain,
            Collection<? extends SettingsBlock> blocks,
            Function<Scope, ListSize> sizes) {
        // No item of the directory has the id 0, so none of the blocks belongs to a level that the place lacks.
        Domain above = new Domain(
                requireNonNullElse(place.domainId(), 0L),
                requireNonNullElse(place.accountId(), 0L),
                requireNonNullElse(domain, DomainRecord.PROVIDER),
                null);
        Mailbox anyone = new Mailbox(
                0, above.id(), place.groupId(), new LocalPart("anyone"), UserType.USER, MailboxType.STANDARD, null);
        return of(
                name,
                new Policy(
                        LooseAddress.parse(name),
                        Merge.domain(above, blocks),
                        Merge.mailbox(anyone, above.name(), blocks),
                        true,
                        null),
                sizes);
    }

    static PolicyReport of(String recipient, Policy policy, Function<Scope, ListSize> sizes) {
        List<ListPart> lists = new ArrayList<>();
        for (Scope scope : policy.place().chain()) {
            ListSize size = sizes.apply(scope);
            if (!ListSize.EMPTY.equals(size)) {
                lists.add(new ListPart(policy.name(scope), size.allow(), size.block()));
            }
        }
        Filter filter = policy.filter();
        Action action = policy.spamAction();
        return new PolicyReport(
                recipient,
                threshold(policy),
                new FilterPart(filter.level(), policy.name(filter.from()), filter.source()),
                new ActionPart(
                        action.type(),
                        action.text(),
                        action.to(),
                        action.owner(),
                        policy.name(policy.spamActionFrom()),
                        policy.spamActionSource()),
                policy.folderCleaner(),
                policy.preferences(),
                lists,
                discard(policy),
                quarantine(policy),
                attachments(policy),
                policy.isObserved() ? true : null);
    }

    private static @Nullable QuarantinePart quarantine(Policy policy) {
        Hold hold = policy.hold();
        QuarantineRules rules = policy.quarantineRules();
        return hold == null
                ? null
                : new QuarantinePart(
                        rules.spam(),
                        rules.possibleSpam(),
                        rules.days(),
                        rules.keepDiscardedDays(),
                        rules.digest(),
                        policy.name(hold.from()));
    }

    private static @Nullable AttachmentPart attachments(Policy policy) {
        Attachments attachments = policy.attachments();
        return attachments == null
                ? null
                : new AttachmentPart(attachments.rules().block(), policy.name(attachments.from()));
    }

    private static @Nullable DiscardPart discard(Policy policy) {
        Discard discard = policy.discard();
        return discard == null
                ? null
                : new DiscardPart(
                        discard.rules().fromScore(),
                        discard.rules().blocked(),
                        policy.name(discard.from()),
                        discard.rules().refuse() ? true : null);
    }

    private static ThresholdPart threshold(Policy policy) {
        Threshold threshold = policy.threshold();
        Tolerance tolerance = threshold.tolerance();
        String from = policy.name(threshold.from());
        return tolerance == null
                ? new ThresholdPart(null, null, null, null, threshold.requiredHits(), from, threshold.source())
                : new ThresholdPart(
                        tolerance.min().value(),
                        tolerance.max().value(),
                        tolerance.location(),
                        tolerance.text(),
                        null,
                        from,
                        threshold.source());
    }
}
