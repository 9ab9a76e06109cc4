package dev.sluice.tolerance.mailprotector.directory;

import dev.sluice.kit.access.Role;
import dev.sluice.kit.request.Requests;
import dev.sluice.tolerance.directory.CascadingDelete;
import dev.sluice.tolerance.directory.GroupEntity;
import dev.sluice.tolerance.directory.Groups;
import dev.sluice.tolerance.directory.Located;
import dev.sluice.tolerance.mailprotector.rails.CollectionQuery;
import dev.sluice.tolerance.mailprotector.rails.RailsPaths;
import dev.sluice.tolerance.mailprotector.rails.RailsXml;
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

/** Mailprotector's routes for user groups. */
@Path("/")
@Tag(name = "User groups")
public class GroupsResource {
    private static final String EXAMPLE = "<user_group><name>Sales</name></user_group>";
    private static final Map<String, String> COLUMNS = Map.of("id", "id", "domain_id", "domainId", "name", "name");

    private final DirectoryCalls calls;
    private final CascadingDelete deletion;
    private final Groups groups;

    GroupsResource(DirectoryCalls calls, CascadingDelete deletion, Groups groups) {
        this.calls = calls;
        this.deletion = deletion;
        this.groups = groups;
    }

    @GET
    @Path("domains/{id}/user_groups.xml")
    @Operation(summary = "List a domain's groups")
    public Uni<Response> list(@PathParam("id") String id, RoutingContext request) {
        return calls.list((tx, key) -> Located.domain(tx, RailsPaths.id(id))
                .map(domain -> new CollectionQuery(Requests.query(request), COLUMNS)
                        .<GroupEntity>find(
                                "user-groups",
                                GroupsResource::xml,
                                (hql, values) -> GroupEntity.find(hql, values),
                                "domainId",
                                domain.checkedFor(key, Role.READ).id,
                                name -> name)));
    }

    @POST
    @Path("domains/{id}/user_groups.xml")
    @Operation(summary = "Add a group")
    @RequestBody(content = @Content(mediaType = "application/xml", example = EXAMPLE))
    public Uni<Response> add(@PathParam("id") String id, RoutingContext request) {
        return calls.begin(request, "user_group")
                .chain(write -> calls.change(
                        write,
                        tx -> Located.domain(tx, RailsPaths.id(id)),
                        (change, domain) -> groups.add(change, domain, calls.filledText(write.fields(), "name"))))
                .map(added -> DirectoryCalls.created(added, "user_groups", added.result().id, xml(added.result())));
    }

    @GET
    @Path("user_groups/{id}.xml")
    @Operation(summary = "Show a group")
    public Uni<Response> show(@PathParam("id") String id) {
        return calls.read((tx, key) ->
                Located.group(tx, RailsPaths.id(id)).map(found -> xml(found.checkedFor(key, Role.READ))));
    }

    @PUT
    @Path("user_groups/{id}.xml")
    @Operation(summary = "Rename a group")
    @RequestBody(content = @Content(mediaType = "application/xml", example = EXAMPLE))
    public Uni<Response> edit(@PathParam("id") String id, RoutingContext request) {
        return calls.begin(request, "user_group")
                .chain(write -> calls.change(
                        write,
                        tx -> Located.group(tx, RailsPaths.id(id)),
                        (change, row) -> groups.rename(change, row, calls.filledText(write.fields(), "name"))))
                .map(edited -> DirectoryCalls.edited(edited, xml(edited.result())));
    }

    @DELETE
    @Path("user_groups/{id}.xml")
    @Operation(summary = "Delete a group and its policy. Its users stay.")
    public Uni<Response> delete(@PathParam("id") String id, RoutingContext request) {
        return calls.delete(request, tx -> Located.group(tx, RailsPaths.id(id)), deletion::group);
    }

    private static RailsXml xml(GroupEntity row) {
        return new RailsXml("user_group")
                .number("id", row.id)
                .number("domain_id", row.domainId)
                .text("name", row.name);
    }
}
