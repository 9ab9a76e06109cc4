package dev.sluice.domainspam.routes;

import dev.sluice.domainspam.lists.ListCalls;
import dev.sluice.domainspam.rackspace.PathTarget;
import dev.sluice.domainspam.settings.SettingsCalls;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;

/** The four ways in which a path names a domain or a mailbox. All versions of the API are the same. */
@Path("/{version:v[012]}")
public class RackspaceRoutes {
    private final SettingsCalls settings;
    private final ListCalls lists;

    RackspaceRoutes(SettingsCalls settings, ListCalls lists) {
        this.settings = settings;
        this.lists = lists;
    }

    @Path("customers/{customer}/domains/{domain}/spam")
    public SpamResource domainOfCustomer(
            @Parameter(example = "v1") @PathParam("version") String version,
            @Parameter(example = "me") @PathParam("customer") String customer,
            @Parameter(example = "example.com") @PathParam("domain") String domain) {
        return new SpamResource(new PathTarget(customer, domain, null, null), settings, lists);
    }

    @Path("domains/{domain}/spam")
    public SpamResource domain(
            @Parameter(example = "v1") @PathParam("version") String version,
            @Parameter(example = "example.com") @PathParam("domain") String domain) {
        return domainOfCustomer(version, "me", domain);
    }

    @Path("customers/{customer}/domains/{domain}/{route:rs|ex}/mailboxes/{mailbox}/spam")
    public SpamResource mailboxOfCustomer(
            @Parameter(example = "v1") @PathParam("version") String version,
            @Parameter(example = "me") @PathParam("customer") String customer,
            @Parameter(example = "example.com") @PathParam("domain") String domain,
            @Parameter(example = "rs") @PathParam("route") String route,
            @Parameter(example = "ann") @PathParam("mailbox") String mailbox) {
        return new SpamResource(new PathTarget(customer, domain, route, mailbox), settings, lists);
    }

    @Path("domains/{domain}/{route:rs|ex}/mailboxes/{mailbox}/spam")
    public SpamResource mailbox(
            @Parameter(example = "v1") @PathParam("version") String version,
            @Parameter(example = "example.com") @PathParam("domain") String domain,
            @Parameter(example = "rs") @PathParam("route") String route,
            @Parameter(example = "ann") @PathParam("mailbox") String mailbox) {
        return mailboxOfCustomer(version, "me", domain, route, mailbox);
    }
}
