package dev.sluice.engine;

import dev.sluice.events.address.DomainName;
import dev.sluice.events.address.RecipientDelimiters;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.effective.Keys;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The few records that one recipient's policy rests on, for a caller that keeps the view in a database. Load {@link
 * #wantedKeys()} and {@link #supply} them until none is wanted; the answers are then those of a {@link View}.
 */
public final class PartialView {
    private final String recipient;
    private final RecipientDelimiters delimiters;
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

    public PartialView(String recipient) {
        this(recipient, RecipientDelimiters.DEFAULT);
    }

    public PartialView(String recipient, RecipientDelimiters delimiters) {
        this.recipient = recipient;
        this.delimiters = delimiters;
        policy = directory.resolve(recipient, delimiters);
    }

    public Set<String> wantedKeys() {
        return Set.copyOf(wanted);
    }

    /** Takes the records that exist under the wanted keys. The other wanted keys count as absent. */
    public void supply(Collection<? extends EffectiveRecord> records) {
        records.forEach(record -> loaded.put(record.key(), record));
        asked.addAll(wanted);
        wanted.clear();
        policy = directory.resolve(recipient, delimiters);
    }

    /** Empty for a domain that is not hosted. */
    public Optional<Policy> policy() {
        if (!wanted.isEmpty()) {
            throw new IllegalStateException("still to be supplied: " + wanted);
        }
        return Optional.ofNullable(policy);
    }

    /**
     * The decision for mail to this recipient, with its trace.
     *
     * @param entries at least those of the policy's scopes that are wildcards, IP ranges or in {@link Mail#exactPatterns()}
     */
    public Explanation explain(Mail mail, Collection<EntryRecord> entries, Instant now) {
        return policy().map(found -> new Explainer(found, mail, now).explain(entries))
                .orElseGet(() -> Explainer.unknown(mail));
    }

    private @Nullable EffectiveRecord get(String key) {
        // No key has a control character, and a database may refuse to be asked for one.
        if (!asked.contains(key) && key.chars().noneMatch(Character::isISOControl)) {
            wanted.add(key);
        }
        return loaded.get(key);
    }
}
