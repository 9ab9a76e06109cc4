package dev.sluice.engine;

import dev.sluice.events.address.DomainName;
import dev.sluice.events.address.RecipientDelimiters;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.effective.Keys;
import dev.sluice.events.scope.Scope;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The few records that one recipient's answers rest on, for a caller that keeps the view in a database. Load {@link
 * #wantedKeys()} and {@link #supply} them until none is wanted; the answers are then those of a {@link View}.
 */
public final class PartialView {
    private final String recipient;
    private final @Nullable String deliveredTo;
    private final Map<String, EffectiveRecord> loaded = new HashMap<>();
    private final Set<String> asked = new HashSet<>();
    private final Set<String> wanted = new LinkedHashSet<>();
    private final Directory directory = new Directory() {
        @Override
        @Nullable
        EffectiveRecord domain(String name) {
            return get(Keys.DOMAIN_PREFIX + name);
        }

        @Override
        @Nullable
        EffectiveRecord mailbox(String local, DomainName domain) {
            return get(Keys.MAILBOX_PREFIX + local + "@" + domain);
        }
    };
    private @Nullable Policy policy;
    private List<Policy> consulted = List.of();

    public PartialView(String recipient) {
        this(recipient, RecipientDelimiters.DEFAULT);
    }

    public PartialView(String recipient, RecipientDelimiters delimiters) {
        this(recipient, null, delimiters);
    }

    /** For mail with this {@link Mail#deliveredTo()}. */
    public PartialView(String recipient, @Nullable String deliveredTo, RecipientDelimiters delimiters) {
        this.recipient = recipient;
        this.deliveredTo = deliveredTo;
        directory.delimiters = delimiters;
        resolve();
    }

    public Set<String> wantedKeys() {
        return Set.copyOf(wanted);
    }

    /** Takes the records that exist under the wanted keys. The other wanted keys count as absent. */
    public void supply(Collection<? extends EffectiveRecord> records) {
        records.forEach(record -> loaded.put(record.key(), record));
        asked.addAll(wanted);
        wanted.clear();
        resolve();
    }

    /** Empty for a domain that is not hosted. */
    public Optional<Policy> policy() {
        requireSupplied();
        return Optional.ofNullable(policy);
    }

    /** The scopes whose lists can have a say in the mail: those of its two addresses, and of a forwarding address. */
    public List<Scope> scopes() {
        requireSupplied();
        return consulted.stream()
                .flatMap(each -> each.place().chain().stream())
                .distinct()
                .toList();
    }

    /** The policies of the mail's own two addresses that have a say in it, and that an explanation can show. */
    public List<Policy> addressees() {
        requireSupplied();
        Addressees to = Addressees.of(directory, recipient, deliveredTo);
        return to == null ? List.of() : to.policies();
    }

    /**
     * The decision for mail to this recipient, with its trace.
     *
     * @param entries at least those of {@link #scopes()} that are wildcards, IP ranges or in {@link Mail#exactPatterns()}
     */
    public Explanation explain(Mail mail, Collection<EntryRecord> entries, Instant now) {
        requireSupplied();
        return new CopyExplainer(directory, ParsedMail.of(mail.to(recipient, deliveredTo)), entries, now).explain();
    }

    private void resolve() {
        policy = directory.resolve(recipient);
        consulted = List.copyOf(Planner.policiesFor(directory, recipient, deliveredTo));
    }

    private void requireSupplied() {
        if (!wanted.isEmpty()) {
            throw new IllegalStateException("still to be supplied: " + wanted);
        }
    }

    private @Nullable EffectiveRecord get(String key) {
        // No key has a control character, and a database may refuse to be asked for one.
        if (!asked.contains(key) && key.chars().noneMatch(Character::isISOControl)) {
            wanted.add(key);
        }
        return loaded.get(key);
    }
}
