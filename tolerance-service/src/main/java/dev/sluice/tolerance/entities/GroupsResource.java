package dev.sluice.tolerance.entities;

import dev.sluice.kit.access.Role;
import dev.sluice.kit.request.Requests;
import dev.sluice.tolerance.directory.Found;
import dev.sluice.tolerance.directory.GroupRow;
import dev.sluice.tolerance.directory.Groups;
import dev.sluice.tolerance.directory.Removal;
import dev.sluice.tolerance.rails.Listing;
import dev.sluice.tolerance.rails.RailsPaths;
import dev.sluice.tolerance.rails.RailsXml;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Response;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** User groups, in Mailprotector's words. */
@Path("/")
@Tag(name = "User groups")
public class GroupsResource {
    private static final String EXAMPLE = "<user_group><name>Sales</name></user_group>";
    private static final Map<String, String> COLUMNS = Map.of("id", "id", "domain_id", "domainId", "name", "name");

    private final DirectoryCalls calls;
    private final Removal removal;

    GroupsResource(DirectoryCalls calls, Removal removal) {
        this.calls = calls;
        this.removal = removal;
    }

    @GET
    @Path("domains/{id}/user_groups.xml")
    @Operation(summary = "List a domain's groups")
    public Uni<Response> list(@PathParam("id") String id, RoutingContext request) {
        return calls.read(
                request,
                key -> Found.domain(RailsPaths.id(id))
                        .chain(domain -> new Listing(Requests.query(request), COLUMNS)
                                .<GroupRow>find(
                                        (hql, values) -> GroupRow.find(hql, values),
                                        "domainId",
                                        domain.to(key, Role.READ).id,
                                        name -> name))
                        .map(rows -> RailsXml.array(
                                "user-groups",
                                rows.stream().map(GroupsResource::xml).toList())));
    }

    @POST
    @Path("domains/{id}/user_groups.xml")
    @Operation(summary = "Add a group")
    @RequestBody(content = @Content(mediaType = "application/xml", example = EXAMPLE))
    public Uni<Response> add(@PathParam("id") String id, RoutingContext request) {
        return calls.begin(request, "user_group")
                .chain(write -> calls.change(
                        write,
                        () -> Found.domain(RailsPaths.id(id)),
                        (change, domain) -> Groups.add(change, domain, calls.filledText(write.fields(), "name"))))
                .map(added -> DirectoryCalls.created(added, "user_groups", added.result().id, xml(added.result())));
    }

    @GET
    @Path("user_groups/{id}.xml")
    @Operation(summary = "Show a group")
    public Uni<Response> show(@PathParam("id") String id, RoutingContext request) {
        return calls.read(request, key -> Found.group(RailsPaths.id(id)).map(found -> xml(found.to(key, Role.READ))));
    }

    @PUT
    @Path("user_groups/{id}.xml")
    @Operation(summary = "Rename a group")
    @RequestBody(content = @Content(mediaType = "application/xml", example = EXAMPLE))
    public Uni<Response> edit(@PathParam("id") String id, RoutingContext request) {
        return calls.begin(request, "user_group")
                .chain(write -> calls.change(
                        write,
                        () -> Found.group(RailsPaths.id(id)),
                        (change, row) -> Groups.rename(change, row, calls.filledText(write.fields(), "name"))))
                .map(edited -> DirectoryCalls.edited(edited, xml(edited.result())));
    }

    @DELETE
    @Path("user_groups/{id}.xml")
    @Operation(summary = "Delete a group and its policy. Its users stay.")
    public Uni<Response> delete(@PathParam("id") String id, RoutingContext request) {
        return calls.delete(request, () -> Found.group(RailsPaths.id(id)), removal::group);
    }

    private static RailsXml xml(GroupRow row) {
        return new RailsXml("user_group")
                .number("id", row.id)
                .number("domain_id", row.domainId)
                .text("name", row.name);
    }
}
