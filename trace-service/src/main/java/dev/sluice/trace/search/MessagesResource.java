package dev.sluice.trace.search;

import dev.sluice.events.Typed;
import dev.sluice.events.message.MessageFacts;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Needs;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.messages.TimeRange;
import dev.sluice.kit.request.Page;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** What happened to a message. */
@Path("/api/v1/messages")
@Tag(name = "Messages")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class MessagesResource {
    private static final int LARGEST_PAGE = 1000;

    private final Access access;
    private final Messages messages;

    MessagesResource(Access access, Messages messages) {
        this.access = access;
        this.messages = messages;
    }

    @GET
    @Needs(Role.READ)
    @Operation(operationId = "listMessages", summary = "Search the recorded mail of a scope and below it, newest first")
    public Uni<MessagePage> list(
            @QueryParam("scope") @Parameter(description = "The key's own if left out") @Nullable ScopeName scope,
            @QueryParam("since") @Parameter(description = TimeRange.SINCE) @Nullable String since,
            @QueryParam("until") @Parameter(description = TimeRange.UNTIL) @Nullable String until,
            @QueryParam("verdict") @Nullable Verdict verdict,
            @QueryParam("sender")
                    @Parameter(
                            description =
                                    "An address, or a domain and its subdomains, in the envelope or the header From. Or part of a name")
                    @Nullable
                    String sender,
            @QueryParam("search")
                    @Parameter(description = "A whole queue id or Message-ID, or else part of a subject, in any case")
                    @Nullable
                    String search,
            @QueryParam("limit")
                    @Parameter(description = "A page holds at most 1000")
                    @DefaultValue(Page.DEFAULT_LIMIT)
                    @Min(1)
                    @Max(Page.HIGHEST_LIMIT)
                    int limit,
            @QueryParam("after") @Parameter(description = Page.AFTER) @Nullable String after) {

        return messages.search(
                access.granted(),
                Criterion.of(sender, verdict),
                search == null ? null : Typed.line("search", search, MessageFacts.LONGEST_LINE),
                TimeRange.parse(since, until),
                new Page(Math.min(limit, LARGEST_PAGE)),
                after == null ? null : Messages.parseId("after", after));
    }

    @GET
    @Path("{id}")
    @Needs(Role.READ)
    @Operation(operationId = "getMessage", summary = "Show one recorded message")
    public Uni<MessageView> get(@PathParam("id") String id) {
        return messages.byId(access.granted().key(), Role.READ, Messages.parseId("a message's id", id));
    }
}
