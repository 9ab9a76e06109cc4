package dev.sluice.engine;

import dev.sluice.engine.list.EntryIndex;
import dev.sluice.engine.list.Match;
import dev.sluice.engine.saved.SavedList;
import dev.sluice.engine.saved.SavedView;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.address.RecipientDelimiters;
import dev.sluice.events.effective.DomainAliasRecord;
import dev.sluice.events.effective.DomainRecord;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.effective.Keys;
import dev.sluice.events.effective.MailboxAliasRecord;
import dev.sluice.events.effective.MailboxRecord;
import dev.sluice.events.effective.ViewComplete;
import dev.sluice.events.list.Kind;
import dev.sluice.events.scope.Level;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.locks.StampedLock;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The whole effective view in memory, indexed for decisions. Any number of threads may ask while another applies
 * records; each answer comes from the state between two records.
 */
public final class View {
    private final StampedLock lock = new StampedLock();
    private final Map<String, EffectiveRecord> domains = new HashMap<>();
    private final SharedSettings shared = new SharedSettings();
    private final Mailboxes mailboxes = new Mailboxes();
    private final EntryIndex entries = new EntryIndex();
    private final Directory directory = new Directory() {
        @Override
        @Nullable
        EffectiveRecord domain(String name) {
            return domains.get(name);
        }

        @Override
        @Nullable
        EffectiveRecord mailbox(String local, DomainName domain) {
            return mailboxes.get(local, domain);
        }
    };

    /** Sets what starts a tag in a recipient's name. It is the mail host's choice, so no record and no saved view has it. */
    public void useDelimiters(RecipientDelimiters ofHost) {
        write(() -> directory.delimiters = ofHost);
    }

    /** Adds the record, or replaces the one with its key. {@link ViewComplete} is for the reader and changes nothing. */
    public void put(EffectiveRecord record) {
        write(() -> {
            if (record instanceof EntryRecord entry) {
                entries.put(entry);
            } else if (record instanceof DomainRecord domain) {
                domains.put(domain.name().value(), shared.in(domain));
            } else if (record instanceof DomainAliasRecord alias) {
                domains.put(alias.name().value(), alias);
            } else if (record instanceof MailboxRecord mailbox) {
                mailboxes.put(mailbox.address().toString(), mailbox);
            } else if (record instanceof MailboxAliasRecord alias) {
                mailboxes.put(alias.address().toString(), alias);
            }
        });
    }

    /** Replaces all entries of one scope. It is many times quicker than putting each. */
    public void restore(SavedList list) {
        write(() -> entries.restore(list));
    }

    /** Applies a tombstone. Throws {@link InvalidValue} for an entry's key that does not parse. */
    public void remove(String key) {
        if (key.startsWith(Keys.ENTRY_PREFIX)) {
            EntryRecord entry = EntryRecord.ofKey(key);
            write(() -> entries.remove(entry));
        } else if (key.startsWith(Keys.DOMAIN_PREFIX)) {
            write(() -> domains.remove(key.substring(Keys.DOMAIN_PREFIX.length())));
        } else if (key.startsWith(Keys.MAILBOX_PREFIX)) {
            write(() -> mailboxes.remove(key.substring(Keys.MAILBOX_PREFIX.length())));
        }
    }

    /** Entries that expire at or before {@code now} do not count. */
    public Decision decide(Mail mail, Instant now) {
        return plan(ParsedMail.of(mail), Routing.DEFAULT, now).decision();
    }

    /** The decision for one copy, with all that a content filter needs to carry it out. */
    public DeliveryPlan plan(ParsedMail parsed, Routing routing, Instant now) {
        return read(() -> Planner.plan(
                directory,
                parsed.mail(),
                routing,
                policy -> Rules.decide(policy, winner(policy, parsed, now), parsed.mail())));
    }

    /** The narrowest level whose keys may release a copy that this plan keeps. */
    public Level releaseLevel(ParsedMail parsed, DeliveryPlan plan, Instant now) {
        return read(() -> Stream.of(plan.policy(), plan.recipient())
                .filter(Objects::nonNull)
                .map(policy -> Rules.releaseLevel(policy, winner(policy, parsed, now), parsed.mail()))
                .max(Comparator.naturalOrder())
                .orElse(Level.PROVIDER));
    }

    /**
     * The decision for which a copy may be refused at the end of its data, before aliases are expanded: a virus, or a
     * discard rule that says so. Empty if it must be accepted.
     */
    public Optional<DeliveryPlan> refusal(ParsedMail parsed, Instant now) {
        DeliveryPlan plan = plan(parsed, Routing.DEFAULT, now);
        Policy policy = plan.policy();
        return Optional.of(plan)
                .filter(refused -> policy != null
                        && !policy.isObserved()
                        && (plan.decision().reason().rule() == Rule.VIRUS
                                || (policy.refusesSpam()
                                        && Rules.fitsDiscardRule(
                                                policy,
                                                plan.decision(),
                                                parsed.mail().score()))));
    }

    private Optional<Match> winner(Policy policy, ParsedMail parsed, Instant now) {
        return entries.winner(policy.place().chain(), policy.receive(parsed.origin()), now);
    }

    /**
     * The decision at a time when SPF cannot be known yet, as at RCPT. The envelope sender has the benefit of the doubt,
     * so that no block entry decides where a verified allow entry may still beat it.
     */
    public Decision decideBeforeChecks(Mail mail, Instant now) {
        return decide(mail.beforeChecks(), now);
    }

    /** Whether the attachments of a copy for these two addresses could change its plan. */
    public boolean forbidsAttachments(String recipient, String deliveredTo) {
        return read(() ->
                Planner.policiesFor(directory, recipient, deliveredTo).stream().anyMatch(Policy::forbidsAttachments));
    }

    /** Empty for a domain that is not hosted. */
    public Optional<Policy> policy(String recipient) {
        return read(() -> Optional.ofNullable(directory.resolve(recipient)));
    }

    public Optional<PolicyReport> report(String recipient) {
        return read(() -> Optional.ofNullable(directory.resolve(recipient))
                .map(policy -> policy.report(
                        scope -> new ListSize(entries.count(scope, Kind.ALLOW), entries.count(scope, Kind.BLOCK)))));
    }

    /** How many records the view holds. */
    public long size() {
        return read(() -> domains.size() + mailboxes.size() + entries.size());
    }

    /**
     * The records as they are now, to be read later on any thread while the view moves on. The call itself copies
     * little. An entry's spelling is not kept, and comes back as its canonical pattern.
     */
    public Stream<EffectiveRecord> records() {
        SavedView saved = save();
        return Stream.concat(saved.directory(), saved.lists().flatMap(EntryIndex::records));
    }

    /** The same in two parts, for a program that stores the view: lists go back through {@link #restore}. */
    public SavedView save() {
        return read(() ->
                new SavedView(Stream.concat(List.copyOf(domains.values()).stream(), mailboxes.save()), entries.save()));
    }

    private <T> T read(Supplier<T> reader) {
        long stamp = lock.readLock();
        try {
            return reader.get();
        } finally {
            lock.unlockRead(stamp);
        }
    }

    private void write(Runnable writer) {
        long stamp = lock.writeLock();
        try {
            writer.run();
        } finally {
            lock.unlockWrite(stamp);
        }
    }
}
