package dev.sluice.engine;

import static java.util.Objects.requireNonNull;

import dev.sluice.engine.sender.LooseAddress;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.address.RecipientDelimiters;
import dev.sluice.events.effective.DomainAliasRecord;
import dev.sluice.events.effective.DomainRecord;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.MailboxAliasRecord;
import dev.sluice.events.effective.MailboxRecord;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the policy of a recipient among domain and mailbox records. */
abstract class Directory {
    RecipientDelimiters delimiters = RecipientDelimiters.DEFAULT;

    /** The domain or domain alias of this name. */
    abstract @Nullable EffectiveRecord domain(String name);

    /** The mailbox or mailbox alias at this address. */
    abstract @Nullable EffectiveRecord mailbox(String local, DomainName domain);

    /** Null for a domain that is not hosted. */
    final @Nullable Policy resolve(String recipient) {
        return resolve(recipient, true);
    }

    /** For an address whose mail is known not to go to the catch-all. */
    final @Nullable Policy resolveWithoutCatchAll(String recipient) {
        return resolve(recipient, false);
    }

    /** The provider's policy, for an address whose domain is not hosted. */
    final Policy ofProvider(String recipient) {
        DomainRecord provider =
                domain(DomainRecord.PROVIDER.value()) instanceof DomainRecord set ? set : Merge.provider(List.of());
        return new Policy(LooseAddress.parse(recipient), provider, null, false, null);
    }

    /** The mailbox or mailing list that the directory has under this address or alias. */
    final @Nullable Policy listed(@Nullable String address) {
        Policy policy = address == null ? null : resolve(address, false);
        return policy != null && policy.isInDirectory() ? policy : null;
    }

    private @Nullable Policy resolve(String recipient, boolean withCatchAll) {
        LooseAddress address = LooseAddress.parse(recipient);
        DomainRecord domain = realDomain(address.domain());
        if (domain == null) {
            return null;
        }
        String untagged = delimiters.withoutTag(address.local());
        MailboxRecord mailbox = realMailbox(address.local(), domain);
        if (mailbox == null && !untagged.equals(address.local())) {
            mailbox = realMailbox(untagged, domain);
        }
        boolean named = mailbox != null;
        if (mailbox == null && withCatchAll && stored("*", domain) instanceof MailboxAliasRecord catchAll) {
            mailbox = target(catchAll, domain);
        }
        if (mailbox == null) {
            return new Policy(address, domain, null, false, null);
        }
        DomainRecord home = mailbox.domainId() == domain.id() ? domain : requireNonNull(homeOf(mailbox));
        MailboxRecord quarantine = mailbox.exchange() == null ? null : realMailbox("quarantine", home);
        return new Policy(address, home, mailbox, named, quarantine == null ? null : quarantine.address());
    }

    private @Nullable DomainRecord realDomain(String name) {
        EffectiveRecord found = domain(name);
        if (found instanceof DomainAliasRecord alias) {
            return domain(alias.target().value()) instanceof DomainRecord target && target.id() == alias.targetId()
                    ? target
                    : null;
        }
        return found instanceof DomainRecord domain ? domain : null;
    }

    private @Nullable MailboxRecord realMailbox(String local, DomainRecord domain) {
        EffectiveRecord found = stored(local, domain);
        if (found instanceof MailboxAliasRecord alias) {
            return target(alias, domain);
        }
        // One left over from an earlier domain of this name belongs to another tenant.
        return found instanceof MailboxRecord mailbox && mailbox.domainId() == domain.id() ? mailbox : null;
    }

    private @Nullable EffectiveRecord stored(String local, DomainRecord domain) {
        return mailbox(local, domain.name());
    }

    private @Nullable MailboxRecord target(MailboxAliasRecord alias, DomainRecord domain) {
        return alias.domainId() == domain.id()
                        && mailbox(
                                        alias.target().local().value(),
                                        alias.target().domain())
                                instanceof MailboxRecord target
                        && target.id() == alias.targetId()
                        && homeOf(target) != null
                ? target
                : null;
    }

    private @Nullable DomainRecord homeOf(MailboxRecord mailbox) {
        return domain(mailbox.address().domain().value()) instanceof DomainRecord home
                        && home.id() == mailbox.domainId()
                ? home
                : null;
    }
}
