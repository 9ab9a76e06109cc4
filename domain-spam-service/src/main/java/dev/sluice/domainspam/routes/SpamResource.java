package dev.sluice.domainspam.routes;

import dev.sluice.domainspam.lists.ListCalls;
import dev.sluice.domainspam.lists.ListName;
import dev.sluice.domainspam.rackspace.PathTarget;
import dev.sluice.domainspam.settings.SettingsCalls;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.inject.Vetoed;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** The settings and lists of one domain or mailbox. */
@Tag(name = "Rackspace")
@Vetoed
public class SpamResource {
    private static final String LISTS =
            "blacklist, ipblacklist, safelist or ipsafelist; blocklist and ipblocklist are other names";

    private final PathTarget target;
    private final SettingsCalls settings;
    private final ListCalls lists;

    SpamResource(PathTarget target, SettingsCalls settings, ListCalls lists) {
        this.target = target;
        this.settings = settings;
        this.lists = lists;
    }

    @GET
    @Path("settings")
    @Operation(summary = "Show the spam settings")
    public Uni<Response> showSettings(RoutingContext request) {
        return settings.show(target, request);
    }

    @PUT
    @Path("settings")
    @Operation(
            summary =
                    "Edit the spam settings. filterLevel is required; other fields that are left out keep their values.")
    @RequestBody(
            content =
                    @Content(
                            mediaType = "application/json",
                            example = "{\"filterLevel\":\"on\",\"rsEmail.spamHandling\":\"toFolder\"}"))
    public Uni<Response> editSettings(RoutingContext request) {
        return settings.edit(target, request);
    }

    @DELETE
    @Path("settings")
    @Operation(summary = "Drop the own settings: a mailbox follows its domain again, and a domain the defaults")
    public Uni<Response> resetSettings() {
        return settings.reset(target);
    }

    @GET
    @Path("{list}")
    @Operation(summary = "Show a list, in the order added")
    public Uni<Response> index(
            @Parameter(description = LISTS, example = "blacklist") @PathParam("list") String list,
            RoutingContext request) {
        return lists.index(target, ListName.parse(list), request);
    }

    @PUT
    @Path("{list}")
    @Operation(summary = "Remove and add many entries, all or nothing")
    @RequestBody(
            content =
                    @Content(
                            mediaType = "application/json",
                            example = "{\"addList\":\"@%.spam.example,abc@spam.example\",\"removeList\":\"\"}"))
    public Uni<Response> edit(
            @Parameter(description = LISTS, example = "blacklist") @PathParam("list") String list,
            RoutingContext request) {
        return lists.edit(target, ListName.parse(list), request);
    }

    @POST
    @Path("{list}/{entry:.+}")
    @Operation(summary = "Add an entry")
    public Uni<Response> add(
            @Parameter(description = LISTS, example = "blacklist") @PathParam("list") String list,
            @Parameter(example = "anyone@spam.example") @PathParam("entry") String entry) {
        return lists.add(target, ListName.parse(list), entry);
    }

    @DELETE
    @Path("{list}/{entry:.+}")
    @Operation(summary = "Delete an entry")
    public Uni<Response> delete(
            @Parameter(description = LISTS, example = "blacklist") @PathParam("list") String list,
            @Parameter(example = "anyone@spam.example") @PathParam("entry") String entry) {
        return lists.delete(target, ListName.parse(list), entry);
    }
}
