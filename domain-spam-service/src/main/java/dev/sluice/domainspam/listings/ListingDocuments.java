package dev.sluice.domainspam.listings;

import dev.sluice.domainspam.rackspace.RackspaceDocument;
import dev.sluice.kit.listing.Listing;
import dev.sluice.kit.listing.ListingRequest.Subject;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.core.Response;
import jakarta.xml.bind.annotation.XmlAccessType;
import jakarta.xml.bind.annotation.XmlAccessorType;
import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlElementWrapper;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The wire form of Rackspace's listings. A field that is null is left out. */
final class ListingDocuments {
    private ListingDocuments() {}

    /** One customer, domain, mailbox or alias: a document of its own, or an item of a page. */
    @RegisterForReflection
    static final class Item extends RackspaceDocument {
        public String name = "";
        public @Nullable String accountNumber;
        public @Nullable String serviceType;
        public @Nullable String displayName;
        public @Nullable Boolean enabled;
        public @Nullable Integer numberOfMembers;
        public @Nullable String singleMemberName;
        public @Nullable Members emailAddressList;
    }

    @XmlAccessorType(XmlAccessType.FIELD)
    @RegisterForReflection
    static final class Members {
        public List<String> emailAddress = List.of();
    }

    /** {@code size} is the page size that was asked for, and not the number of items. */
    @XmlAccessorType(XmlAccessType.FIELD)
    @RegisterForReflection
    abstract static class Page extends RackspaceDocument {
        public long offset;
        public int size;
        public long total;
    }

    @RegisterForReflection
    static final class Customers extends Page {
        @XmlElementWrapper
        @XmlElement(name = "customer")
        public List<Item> customers = List.of();
    }

    @RegisterForReflection
    static final class Domains extends Page {
        @XmlElementWrapper
        @XmlElement(name = "domain")
        public List<Item> domains = List.of();
    }

    @RegisterForReflection
    static final class StandardMailboxes extends Page {
        @XmlElementWrapper
        @XmlElement(name = "rsMailbox")
        public List<Item> rsMailboxes = List.of();
    }

    @RegisterForReflection
    static final class ExchangeMailboxes extends Page {
        @XmlElementWrapper
        @XmlElement(name = "mailbox")
        public List<Item> mailboxes = List.of();
    }

    @RegisterForReflection
    static final class Aliases extends Page {
        @XmlElementWrapper
        @XmlElement(name = "alias")
        public List<Item> aliases = List.of();
    }

    static Response page(Subject subject, ListingCalls.Query query, Listing listing, RoutingContext request) {
        List<Item> items = listing.items().stream()
                .map(found -> {
                    Item item = item(subject, found);
                    if (subject == Subject.ALIASES) {
                        item.numberOfMembers = 1;
                        item.singleMemberName = found.detail();
                    }
                    return item;
                })
                .toList();
        Page page = holding(subject, items);
        page.offset = query.offset();
        page.size = query.size();
        page.total = listing.total();
        return reply(page, element(subject) + "List", request);
    }

    static Response one(Subject subject, Listing.Item found, RoutingContext request) {
        Item item = item(subject, found);
        if (subject == Subject.ALIASES) {
            Members members = new Members();
            members.emailAddress = List.of(found.detail());
            item.emailAddressList = members;
        } else if (item.displayName != null) {
            item.enabled = true;
        }
        return reply(item, element(subject), request);
    }

    private static Item item(Subject subject, Listing.Item found) {
        Item item = new Item();
        item.name = found.name();
        switch (subject) {
            case ACCOUNTS, DOMAINS -> {
                item.accountNumber = Long.toString(found.accountId());
                item.serviceType = subject == Subject.DOMAINS ? "rsemail" : null;
            }
            case STANDARD_MAILBOXES, EXCHANGE_MAILBOXES -> item.displayName = found.detail();
            case ALIASES -> {}
        }
        return item;
    }

    private static Page holding(Subject subject, List<Item> items) {
        return switch (subject) {
            case ACCOUNTS -> filled(new Customers(), page -> page.customers = items);
            case DOMAINS -> filled(new Domains(), page -> page.domains = items);
            case STANDARD_MAILBOXES -> filled(new StandardMailboxes(), page -> page.rsMailboxes = items);
            case EXCHANGE_MAILBOXES -> filled(new ExchangeMailboxes(), page -> page.mailboxes = items);
            case ALIASES -> filled(new Aliases(), page -> page.aliases = items);
        };
    }

    private static <P extends Page> P filled(P page, Consumer<P> fill) {
        fill.accept(page);
        return page;
    }

    private static String element(Subject subject) {
        return switch (subject) {
            case ACCOUNTS -> "customer";
            case DOMAINS -> "domain";
            case STANDARD_MAILBOXES -> "rsMailbox";
            case EXCHANGE_MAILBOXES -> "mailbox";
            case ALIASES -> "alias";
        };
    }

    private static Response reply(RackspaceDocument document, String root, RoutingContext request) {
        return document.reply(request, root, "urn:xml:" + root);
    }
}
