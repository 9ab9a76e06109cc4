package dev.sluice.domainspam.listings;

import dev.sluice.domainspam.rackspace.PathTarget;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.address.LocalPart;
import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.error.Refusal;
import dev.sluice.kit.listing.Listing;
import dev.sluice.kit.listing.ListingRequest;
import dev.sluice.kit.listing.ListingRequest.Match;
import dev.sluice.kit.listing.ListingRequest.Subject;
import dev.sluice.kit.peer.Peer;
import dev.sluice.kit.request.Fields;
import dev.sluice.kit.request.Requests;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** Rackspace's listings of customers, domains, mailboxes and aliases, which are read from the directory. */
@Singleton
public class ListingCalls {
    private static final int DEFAULT_SIZE = 50;
    private static final int LARGEST_SIZE = 250;

    private final Access access;
    private final Peer directory;

    /** Which names are wanted, and which page of them. */
    record Query(Match match, String text, long offset, int size) {
        static final Query FIRST = new Query(Match.PART, "", 0, 1);

        static Query named(String name) {
            return new Query(Match.WHOLE, name, 0, 1);
        }

        static Query of(RoutingContext request) {
            Fields query = Requests.query(request);
            Optional<String> start = query.filled("startswith");
            Optional<String> part = query.filled("contains");
            if (start.isPresent() && part.isPresent()) {
                throw new InvalidValue("Give startswith or contains, not both.");
            }
            return new Query(
                    start.isPresent() ? Match.START : Match.PART,
                    Typed.line(
                            start.isPresent() ? "startswith" : "contains",
                            start.or(() -> part).orElse("")),
                    query.number("offset", 0, Integer.MAX_VALUE).orElse(0L),
                    query.number("size", 1, LARGEST_SIZE).map(Long::intValue).orElse(DEFAULT_SIZE));
        }
    }

    ListingCalls(
            Access access,
            Vertx vertx,
            @ConfigProperty(name = "sluice.tolerance.url") URI url,
            @ConfigProperty(name = "sluice.tolerance.timeout") Duration timeout) {
        this.access = access;
        this.directory = new Peer(vertx, "tolerance-service", url, timeout);
    }

    public Uni<Response> customers(RoutingContext request) {
        return page(access.check(Permission.ANY_KEY), Subject.ACCOUNTS, null, request);
    }

    public Uni<Response> customer(String customer, RoutingContext request) {
        return within(customer)
                .invoke(grant -> {
                    if (grant.scope().level() != Level.ACCOUNT) {
                        throw missing();
                    }
                })
                .chain(grant -> one(grant, Subject.ACCOUNTS, null, Query.FIRST, request));
    }

    public Uni<Response> domains(String customer, RoutingContext request) {
        return page(within(customer), Subject.DOMAINS, null, request);
    }

    public Uni<Response> domain(PathTarget domain, RoutingContext request) {
        return domain.check(access, Role.READ).chain(grant -> one(grant, Subject.DOMAINS, null, Query.FIRST, request));
    }

    /** {@code subject} is a kind of mailboxes, or aliases. */
    public Uni<Response> inDomain(PathTarget domain, Subject subject, RoutingContext request) {
        return page(domain.check(access, Role.READ), subject, domain, request);
    }

    /** {@code reach} is the domain, or for a mailbox the mailbox itself, so that its own key can ask. */
    public Uni<Response> oneInDomain(PathTarget reach, Subject subject, String name, RoutingContext request) {
        return reach.check(access, Role.READ)
                .chain(grant -> grant.isUnlisted()
                        ? Uni.createFrom().failure(missing())
                        : one(
                                grant,
                                subject,
                                reach.domainName(),
                                Query.named(LocalPart.parse(name).value()),
                                request));
    }

    /** All that the key reaches of a customer. With {@code me}, that is the key's own scope. */
    private Uni<Grant> within(String customer) {
        return access.check(Permission.ANY_KEY).chain(own -> {
            Long account = PathTarget.account(customer);
            return account == null || account.equals(own.place().accountId())
                    ? Uni.createFrom().item(own)
                    : access.check(Permission.on(Role.READ, Scope.account(account)));
        });
    }

    private Uni<Response> page(Uni<Grant> allowed, Subject subject, @Nullable PathTarget in, RoutingContext request) {
        return allowed.chain(grant -> {
            Query query = Query.of(request);
            DomainName domain = in == null ? null : in.domainName();
            return ask(grant, subject, domain, query)
                    .map(listing -> ListingDocuments.page(subject, query, listing, request));
        });
    }

    private Uni<Response> one(
            Grant grant, Subject subject, @Nullable DomainName domain, Query query, RoutingContext request) {
        return ask(grant, subject, domain, query).map(listing -> {
            List<Listing.Item> found = listing.items();
            if (found.isEmpty()) {
                throw missing();
            }
            return ListingDocuments.one(subject, found.get(0), request);
        });
    }

    private Uni<Listing> ask(Grant grant, Subject subject, @Nullable DomainName domain, Query query) {
        return access.credentials()
                .map(credentials -> new ListingRequest(
                        Permission.on(Role.READ, grant.scope()).askedWith(credentials),
                        subject,
                        domain,
                        query.match(),
                        query.text(),
                        query.offset(),
                        query.size()))
                .chain(listing -> directory.post("/internal/listing", listing, Listing.class));
    }

    private static Refusal missing() {
        return Refusal.notFound("There is no such item.");
    }
}
