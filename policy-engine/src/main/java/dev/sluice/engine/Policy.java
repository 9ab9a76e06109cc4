package dev.sluice.engine;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.engine.sender.LooseAddress;
import dev.sluice.engine.sender.Origin;
import dev.sluice.events.Source;
import dev.sluice.events.address.Address;
import dev.sluice.events.effective.Attachments;
import dev.sluice.events.effective.Discard;
import dev.sluice.events.effective.DomainRecord;
import dev.sluice.events.effective.Exchange;
import dev.sluice.events.effective.Filter;
import dev.sluice.events.effective.Hold;
import dev.sluice.events.effective.MailboxRecord;
import dev.sluice.events.effective.SpamAction;
import dev.sluice.events.effective.Threshold;
import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.DiscardRules;
import dev.sluice.events.settings.FolderCleaner;
import dev.sluice.events.settings.Handling;
import dev.sluice.events.settings.Preference;
import dev.sluice.events.settings.Quarantine;
import dev.sluice.events.settings.QuarantineMode;
import dev.sluice.events.settings.QuarantineRules;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The settings in force for one recipient: its mailbox's where it has them, else its domain's. */
public final class Policy {
    static final Action LABEL = new Action(Action.Type.TAG_SUBJECT, "[SPAM]", null, null);

    private final LooseAddress sentTo;
    private final DomainRecord domain;
    private final @Nullable MailboxRecord mailbox;
    private final boolean named;
    private final @Nullable Address domainQuarantine;

    Policy(
            LooseAddress sentTo,
            DomainRecord domain,
            @Nullable MailboxRecord mailbox,
            boolean named,
            @Nullable Address domainQuarantine) {
        this.sentTo = sentTo;
        this.domain = domain;
        this.mailbox = mailbox;
        this.named = named;
        this.domainQuarantine = domainQuarantine;
    }

    /** The mailbox that the address leads to, or with none the address itself at the real domain. */
    public String recipient() {
        return mailbox == null
                ? sentTo.local() + "@"
                        + (isOfUnknownDomain() ? sentTo.domain() : domain.name().value())
                : mailbox.address().toString();
    }

    /** Whether the directory has the address, as a mailbox or an alias. What only a catch-all takes does not count. */
    public boolean isInDirectory() {
        return named;
    }

    /** Whether the directory has the address as a mailing list or forwarder, or as an alias of one. */
    public boolean isMailingList() {
        Exchange exchange = exchange();
        return named
                && mailbox != null
                && (Boolean.TRUE.equals(mailbox.mailingList()) || (exchange != null && exchange.mailingList()));
    }

    /** Whether the address leads to a mailbox whose mail also goes to another address. False for a mailing list. */
    public boolean forwards() {
        return mailbox != null && Boolean.TRUE.equals(mailbox.forwards());
    }

    /** Whether this scope, spelled as in a {@link Reason}, is the mailbox or one above it. */
    public boolean includes(String scope) {
        return place().chain().stream().map(this::name).anyMatch(scope::equals);
    }

    /** The ids of that mailbox and of all above it. Their lists are the ones that apply. */
    public Place place() {
        return mailbox == null
                ? Place.domain(domain.accountId(), domain.id())
                : new Place(domain.accountId(), domain.id(), mailbox.groupId(), mailbox.id());
    }

    /** Every SpamAssassin preference: the mailbox's own value, else the default. */
    public Map<String, String> preferences() {
        Map<String, String> all = Preference.defaults();
        if (mailbox != null && mailbox.spamassassin() != null) {
            all.replaceAll(mailbox.spamassassin()::getOrDefault);
        }
        return all;
    }

    /** This policy as the APIs show it, given the number of entries in each scope. */
    public PolicyReport report(Function<Scope, ListSize> sizes) {
        return PolicyReport.of(recipient(), this, sizes);
    }

    /** The scope whose rules chose this decision's action in place of the handling, as people spell it. Null if none did. */
    public @Nullable String actionScope(Decision decision, @Nullable BigDecimal score) {
        Discard discard = discard();
        if (discard != null && Rules.fitsDiscardRule(this, decision, score)) {
            return name(discard.from());
        }
        Hold hold = hold();
        return hold != null && decision.hold() && !decision.reason().rule().protects() ? name(hold.from()) : null;
    }

    public QuarantineRules quarantineRules() {
        Hold hold = hold();
        return hold == null ? QuarantineRules.DEFAULT : hold.rules();
    }

    /** Who is told of this recipient's held mail. A mailing list has only its quarantine's owner, if any. */
    public Optional<String> digestAddress() {
        if (!isMailingList()) {
            return Optional.of(recipient());
        }
        Exchange exchange = exchange();
        return Stream.of(
                        exchange == null ? null : exchange.owner(),
                        domain.quarantine().owner(),
                        domain.quarantine().defaultOwner())
                .filter(Objects::nonNull)
                .findFirst()
                .map(Address::toString);
    }

    /** Whether this is the provider's policy, for a domain that is not in the directory. */
    public boolean isOfUnknownDomain() {
        return domain.name().equals(DomainRecord.PROVIDER);
    }

    /** Whether its mail is only judged and recorded. */
    public boolean isObserved() {
        return Boolean.TRUE.equals(domain.observe());
    }

    public boolean forbidsAttachments() {
        Attachments attachments = attachments();
        return attachments != null && !attachments.rules().block().isEmpty();
    }

    /** Whether a discard rule may refuse its mail at SMTP time. Aliases are not expanded by then, so it must have no other reader. */
    public boolean refusesSpam() {
        return discardRules().refuse() && named && !isMailingList() && !forwards();
    }

    @Nullable
    Hold hold() {
        return mailbox != null && mailbox.hold() != null ? mailbox.hold() : domain.hold();
    }

    @Nullable
    Attachments attachments() {
        return mailbox != null && mailbox.attachments() != null ? mailbox.attachments() : domain.attachments();
    }

    boolean sharesAccountWith(Policy other) {
        return domain.accountId() == other.domain.accountId();
    }

    /** Where the domain's quarantine mailbox is, if it has one. */
    String quarantineAddress() {
        return "quarantine@" + domain.name();
    }

    Threshold threshold() {
        return mailbox != null && mailbox.threshold() != null ? mailbox.threshold() : domain.threshold();
    }

    Filter filter() {
        return mailbox != null && mailbox.filter() != null ? mailbox.filter() : domain.filter();
    }

    @Nullable
    Discard discard() {
        return mailbox != null && mailbox.discard() != null ? mailbox.discard() : domain.discard();
    }

    DiscardRules discardRules() {
        Discard discard = discard();
        return discard == null ? DiscardRules.NONE : discard.rules();
    }

    /** The senders as this recipient sees them. Its own domain is its mailbox's, and the one that the mail was sent to. */
    Origin receive(Origin origin) {
        return origin.receivedIn(domain.name().value(), sentTo.domain());
    }

    @Nullable
    FolderCleaner folderCleaner() {
        return exchange() == null ? standardAction().handling().cleaner() : null;
    }

    /** What is done with this recipient's spam, unless a discard rule takes it. */
    public Action spamAction() {
        Exchange exchange = exchange();
        if (exchange != null) {
            return quarantine(exchange, requireNonNull(mailbox).address());
        }
        Handling handling = standardAction().handling();
        return switch (handling.type()) {
            case TO_FOLDER -> Action.of(Action.Type.TO_FOLDER);
            case DELETE -> Action.of(Action.Type.DISCARD);
            case LABEL_SUBJECT -> LABEL;
            case TO_ADDRESS -> new Action(Action.Type.FORWARD, null, handling.forwardTo(), null);
        };
    }

    Scope spamActionFrom() {
        Exchange exchange = exchange();
        return exchange != null && exchange.toDomainQuarantine() != null
                ? place().scope()
                : standardAction().from();
    }

    Source spamActionSource() {
        return spamActionFrom().level() == Level.MAILBOX
                ? Source.DOMAIN_SPAM
                : standardAction().source();
    }

    /** One of this policy's scopes, as people spell it. */
    String name(Scope scope) {
        return switch (scope.level()) {
            case MAILBOX -> "mailbox:" + recipient();
            case DOMAIN -> "domain:" + domain.name();
            default -> scope.toString();
        };
    }

    private @Nullable Exchange exchange() {
        return mailbox == null ? null : mailbox.exchange();
    }

    private SpamAction standardAction() {
        return mailbox != null && mailbox.spamAction() != null ? mailbox.spamAction() : domain.spamAction();
    }

    private Action quarantine(Exchange exchange, Address recipient) {
        Quarantine shared = domain.quarantine();
        boolean byDomain = shared.mode() == QuarantineMode.ON
                || (shared.mode() == QuarantineMode.NONUSER && exchange.mailingList());
        if (requireNonNullElse(exchange.toDomainQuarantine(), byDomain)) {
            return new Action(
                    Action.Type.QUARANTINE, null, requireNonNullElse(domainQuarantine, recipient), shared.owner());
        }
        return new Action(
                Action.Type.QUARANTINE,
                null,
                recipient,
                exchange.owner() != null ? exchange.owner() : shared.defaultOwner());
    }
}
