package dev.sluice.domainspam.routes;

import dev.sluice.domainspam.listings.ListingCalls;
import dev.sluice.domainspam.lists.ListCalls;
import dev.sluice.domainspam.settings.SettingsCalls;
import io.smallrye.common.annotation.NonBlocking;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** Customers, and the two ways in which a path reaches their domains. All versions of the API are the same. */
@Path("/{version:v[012]}")
// The methods that lead to a domain's routes return no Uni, and would otherwise move each request to a worker thread.
@NonBlocking
public class RackspaceRoutes {
    private final SettingsCalls settings;
    private final ListCalls lists;
    private final ListingCalls listings;

    RackspaceRoutes(SettingsCalls settings, ListCalls lists, ListingCalls listings) {
        this.settings = settings;
        this.lists = lists;
        this.listings = listings;
    }

    @GET
    @Path("customers")
    @Tag(name = "Rackspace listings")
    @Operation(summary = "List the customers within the key's scope")
    public Uni<Response> customers(
            @Parameter(example = "v1") @PathParam("version") String version, RoutingContext request) {
        return listings.customers(request);
    }

    @GET
    @Path("customers/{customer}")
    @Tag(name = "Rackspace listings")
    @Operation(summary = "Show a customer")
    public Uni<Response> customer(
            @Parameter(example = "v1") @PathParam("version") String version,
            @Parameter(example = "12345678") @PathParam("customer") String customer,
            RoutingContext request) {
        return listings.customer(customer, request);
    }

    @Path("customers/{customer}/domains")
    public DomainsResource domainsOfCustomer(
            @Parameter(example = "v1") @PathParam("version") String version,
            @Parameter(example = "me") @PathParam("customer") String customer) {
        return new DomainsResource(customer, settings, lists, listings);
    }

    @Path("domains")
    public DomainsResource domains(@Parameter(example = "v1") @PathParam("version") String version) {
        return domainsOfCustomer(version, "me");
    }
}
