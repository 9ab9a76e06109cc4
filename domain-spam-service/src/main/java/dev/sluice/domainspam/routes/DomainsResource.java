package dev.sluice.domainspam.routes;

import dev.sluice.domainspam.listings.ListingCalls;
import dev.sluice.domainspam.lists.ListCalls;
import dev.sluice.domainspam.rackspace.PathTarget;
import dev.sluice.domainspam.settings.SettingsCalls;
import dev.sluice.kit.listing.ListingRequest.Subject;
import io.smallrye.common.annotation.NonBlocking;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.inject.Vetoed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** One customer's domains: what is in them, and the way to their spam routes. */
@Vetoed
@NonBlocking
public class DomainsResource {
    private final String customer;
    private final SettingsCalls settings;
    private final ListCalls lists;
    private final ListingCalls listings;

    DomainsResource(String customer, SettingsCalls settings, ListCalls lists, ListingCalls listings) {
        this.customer = customer;
        this.settings = settings;
        this.lists = lists;
        this.listings = listings;
    }

    @Path("{domain}/spam")
    public SpamResource spamOfDomain(@Parameter(example = "example.com") @PathParam("domain") String domain) {
        return new SpamResource(target(domain), settings, lists);
    }

    @Path("{domain}/{route:rs|ex}/mailboxes/{mailbox}/spam")
    public SpamResource spamOfMailbox(
            @Parameter(example = "example.com") @PathParam("domain") String domain,
            @Parameter(example = "rs") @PathParam("route") String route,
            @Parameter(example = "ann") @PathParam("mailbox") String mailbox) {
        return new SpamResource(new PathTarget(customer, domain, route, mailbox), settings, lists);
    }

    @GET
    @Tag(name = "Rackspace listings")
    @Operation(summary = "List the domains within the key's scope")
    public Uni<Response> list(RoutingContext request) {
        return listings.domains(customer, request);
    }

    @GET
    @Path("{domain}")
    @Tag(name = "Rackspace listings")
    @Operation(summary = "Show a domain")
    public Uni<Response> show(
            @Parameter(example = "example.com") @PathParam("domain") String domain, RoutingContext request) {
        return listings.domain(target(domain), request);
    }

    @GET
    @Path("{domain}/{route:rs|ex}/mailboxes")
    @Tag(name = "Rackspace listings")
    @Operation(summary = "List a domain's standard (rs) or Exchange (ex) mailboxes")
    public Uni<Response> mailboxes(
            @Parameter(example = "example.com") @PathParam("domain") String domain,
            @Parameter(example = "rs") @PathParam("route") String route,
            RoutingContext request) {
        return listings.inDomain(target(domain), mailboxesOf(route), request);
    }

    @GET
    @Path("{domain}/{route:rs|ex}/mailboxes/{mailbox}")
    @Tag(name = "Rackspace listings")
    @Operation(summary = "Show a mailbox")
    public Uni<Response> mailbox(
            @Parameter(example = "example.com") @PathParam("domain") String domain,
            @Parameter(example = "rs") @PathParam("route") String route,
            @Parameter(example = "ann") @PathParam("mailbox") String mailbox,
            RoutingContext request) {
        return listings.oneInDomain(
                new PathTarget(customer, domain, route, mailbox), mailboxesOf(route), mailbox, request);
    }

    @GET
    @Path("{domain}/rs/aliases")
    @Tag(name = "Rackspace listings")
    @Operation(summary = "List a domain's aliases")
    public Uni<Response> aliases(
            @Parameter(example = "example.com") @PathParam("domain") String domain, RoutingContext request) {
        return listings.inDomain(target(domain), Subject.ALIASES, request);
    }

    @GET
    @Path("{domain}/rs/aliases/{alias}")
    @Tag(name = "Rackspace listings")
    @Operation(summary = "Show an alias and its target")
    public Uni<Response> alias(
            @Parameter(example = "example.com") @PathParam("domain") String domain,
            @Parameter(example = "info") @PathParam("alias") String alias,
            RoutingContext request) {
        return listings.oneInDomain(target(domain), Subject.ALIASES, alias, request);
    }

    private PathTarget target(String domain) {
        return new PathTarget(customer, domain, null, null);
    }

    private static Subject mailboxesOf(String route) {
        return route.equals("ex") ? Subject.EXCHANGE_MAILBOXES : Subject.STANDARD_MAILBOXES;
    }
}
