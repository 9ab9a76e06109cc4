package dev.sluice.trace.quarantine;

import dev.sluice.kit.access.Role;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirements;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** The page behind a digest's link. Link scanners open it and submit it, so only a request that names items releases any. */
@Path("/api/v1/quarantine/digest")
@Tag(name = "Quarantine")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class DigestResource {
    private static final int WAIT_SECONDS = 10;

    private final Digests digests;
    private final Items items;
    private final Releases releases;
    private final ReplyFiles files;

    /** A link's ticket, and the items that the person chose. It is read from JSON alone, so that the ticket is never in a URL. */
    @RegisterForReflection
    @Schema(requiredProperties = "ticket")
    public record DigestRequest(
            @Nullable String ticket, @Nullable List<String> ids) {
        List<String> chosen() {
            return ids == null
                    ? List.of()
                    : ids.stream().filter(Objects::nonNull).toList();
        }

        @Override
        public String toString() {
            return "a digest's ticket";
        }
    }

    DigestResource(Digests digests, Items items, Releases releases, ReplyFiles files) {
        this.digests = digests;
        this.items = items;
        this.releases = releases;
        this.files = files;
    }

    @POST
    @Path("items")
    @SecurityRequirements
    @Operation(operationId = "listDigestItems", summary = "List a digest's items. It needs no key")
    public Uni<Items.ItemPage> list(DigestRequest request) {
        return digests.open(request.ticket())
                .chain(link -> items.find(link.getValue())
                        .map(found -> new Items.ItemPage(
                                found.stream()
                                        .map(item -> item.shownTo(link.getKey()))
                                        .toList(),
                                null,
                                true)));
    }

    @POST
    @Path("content")
    @SecurityRequirements
    @Operation(operationId = "getDigestContent", summary = "Show the one item in ids. It needs no key")
    public Uni<MessageContent> content(DigestRequest request, @Context RoutingContext context) {
        return digests.open(request.ticket())
                .map(Map.Entry::getKey)
                .chain(actor -> items.get(actor, Role.WRITE, String.join(",", request.chosen()))
                        .call(item -> items.note(actor, item, "read"))
                        .chain(item -> files.read(context, actor.tenant(), item.body(), MessageContent::of)));
    }

    @POST
    @Path("release")
    @SecurityRequirements
    @Operation(operationId = "releaseDigestItems", summary = "Release the items in ids. It needs no key")
    public Uni<Releases.ReleaseResults> release(DigestRequest request) {
        return digests.open(request.ticket())
                .chain(link -> releases.releaseEach(link.getKey(), request.chosen(), WAIT_SECONDS));
    }
}
