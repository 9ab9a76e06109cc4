package dev.sluice.trace.quarantine;

import dev.sluice.events.Typed;
import dev.sluice.events.message.MessageFacts;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Needs;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.messages.TimeRange;
import dev.sluice.kit.request.Page;
import dev.sluice.trace.search.Criterion;
import dev.sluice.trace.search.Messages;
import dev.sluice.trace.search.Verdict;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** Held mail, and discarded mail that can still be released. */
@Path("/api/v1/quarantine")
@Tag(name = "Quarantine")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class QuarantineResource {
    private static final String RAW = "message/rfc822";

    private final Access access;
    private final Items items;
    private final Releases releases;
    private final NowClean nowClean;
    private final ReplyFiles files;

    QuarantineResource(Access access, Items items, Releases releases, NowClean nowClean, ReplyFiles files) {
        this.access = access;
        this.items = items;
        this.releases = releases;
        this.nowClean = nowClean;
        this.files = files;
    }

    @GET
    @Needs(Role.READ)
    @Operation(
            operationId = "listQuarantine",
            summary = "Search the kept mail of a scope and below it, newest first, with the message log's filters")
    public Uni<Items.ItemPage> list(
            @QueryParam("scope") @Parameter(description = "The key's own if left out") @Nullable ScopeName scope,
            @QueryParam("state") Item.@Nullable State state,
            @QueryParam("since") @Parameter(description = TimeRange.SINCE) @Nullable String since,
            @QueryParam("until") @Parameter(description = TimeRange.UNTIL) @Nullable String until,
            @QueryParam("verdict") @Nullable Verdict verdict,
            @QueryParam("sender") @Nullable String sender,
            @QueryParam("search") @Nullable String search,
            @QueryParam("limit")
                    @Parameter(description = "A page holds at most 1000")
                    @DefaultValue(Page.DEFAULT_LIMIT)
                    @Min(1)
                    @Max(Page.HIGHEST_LIMIT)
                    int limit,
            @QueryParam("after") @Parameter(description = Page.AFTER) @Nullable String after) {
        List<Criterion> filters = new ArrayList<>(Criterion.of(sender, verdict));
        filters.add(Items.inState(Stream.ofNullable(state).toList()));
        if (search != null) {
            filters.add(Criterion.text(Typed.line("search", search, MessageFacts.LONGEST_LINE)));
        }
        return items.search(
                access.granted(),
                filters,
                TimeRange.parse(since, until),
                new Page(Math.min(limit, Releases.MOST)),
                cursor(after));
    }

    @GET
    @Path("now-clean")
    @Needs(Role.READ)
    @Operation(operationId = "listNowClean", summary = "List the kept mail that today's policy would call clean")
    public Uni<Items.ItemPage> nowClean(
            @QueryParam("scope") @Parameter(description = "The key's own if left out") @Nullable ScopeName scope,
            @QueryParam("after") @Parameter(description = Page.AFTER) @Nullable String after) {
        Grant grant = access.granted();
        return access.credentials().chain(credentials -> nowClean.find(grant, credentials, cursor(after)));
    }

    @GET
    @Path("{id}")
    @Needs(Role.READ)
    @Operation(operationId = "getQuarantineItem", summary = "Show one item")
    public Uni<Item.View> get(@PathParam("id") String id) {
        Actor actor = actor();
        return items.get(actor, Role.READ, id).map(item -> item.shownTo(actor));
    }

    @GET
    @Path("{id}/content")
    @Needs(Role.WRITE)
    @Operation(
            operationId = "getQuarantineContent",
            summary = "Show its header, text and sanitized HTML, and name its attachments")
    public Uni<MessageContent> content(@PathParam("id") String id, @Context RoutingContext request) {
        Actor actor = actor();
        return items.get(actor, Role.WRITE, id)
                .call(item -> items.note(actor, item, "read"))
                .chain(item -> files.read(request, actor.tenant(), item.body(), MessageContent::of));
    }

    @GET
    @Path("{id}/raw")
    @Needs(Role.WRITE)
    @Produces(RAW)
    @Operation(operationId = "downloadQuarantineItem", summary = "Download the message")
    @APIResponse(
            responseCode = "200",
            description = "The message as it arrived",
            content = @Content(mediaType = RAW, schema = @Schema(implementation = String.class)))
    public Uni<Response> raw(@PathParam("id") String id, @Context RoutingContext request) {
        Actor actor = actor();
        return items.get(actor, Role.WRITE, id)
                .invoke(actor::requireMayRelease)
                .call(item -> items.note(actor, item, "downloaded"))
                .chain(item -> files.raw(request, actor.tenant(), item.body())
                        .map(file -> Response.ok(file)
                                .type(RAW)
                                .header("Content-Disposition", "attachment; filename=\"%s.eml\"".formatted(item.id()))
                                .header("X-Content-Type-Options", "nosniff")
                                .build()));
    }

    @POST
    @Path("{id}/release")
    @Needs(Role.WRITE)
    @Operation(operationId = "releaseQuarantineItem", summary = "Deliver it to its recipient, once")
    public Uni<Item.View> release(
            @PathParam("id") String id,
            @QueryParam("wait")
                    @Parameter(description = "Seconds to wait for the mail server to take it")
                    @DefaultValue("0")
                    @Min(0)
                    @Max(Releases.LONGEST_WAIT)
                    int wait) {
        Actor actor = actor();
        return items.get(actor, Role.WRITE, id)
                .chain(item -> releases.release(actor, item, wait))
                .map(item -> item.shownTo(actor));
    }

    @POST
    @Path("release")
    @Needs(Role.WRITE)
    @Consumes(MediaType.APPLICATION_JSON)
    @Operation(operationId = "releaseQuarantineItems", summary = "Release several. Each has a result of its own")
    public Uni<Releases.ReleaseResults> releaseEach(
            @QueryParam("wait")
                    @Parameter(description = "Seconds to wait for the mail server to take it")
                    @DefaultValue("0")
                    @Min(0)
                    @Max(Releases.LONGEST_WAIT)
                    int wait,
            Releases.ReleaseRequest wanted) {
        return releases.releaseEach(actor(), wanted.ids(), wait);
    }

    @DELETE
    @Path("{id}")
    @Needs(Role.WRITE)
    @Operation(operationId = "deleteQuarantineItem", summary = "Delete it for good")
    @APIResponse(responseCode = "204", description = "It is deleted")
    public Uni<Void> delete(@PathParam("id") String id) {
        Actor actor = actor();
        return items.get(actor, Role.WRITE, id).chain(item -> items.delete(actor, item));
    }

    private Actor actor() {
        return Actor.of(access.granted().key());
    }

    private static @Nullable UUID cursor(@Nullable String after) {
        return after == null ? null : Messages.parseId("after", after);
    }
}
