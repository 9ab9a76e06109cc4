package dev.sluice.domainspam.rules;

import dev.sluice.events.scope.ScopeName;
import dev.sluice.events.settings.AttachmentRules;
import dev.sluice.events.settings.AttachmentRulesBlock;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Needs;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.api.FromFields;
import dev.sluice.store.api.EntityTags;
import dev.sluice.store.api.Layers;
import dev.sluice.store.api.OwnSettings;
import dev.sluice.store.api.WriteOptions;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.validation.Valid;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** A scope's own attachment rules. The narrowest scope that has any wins. */
@Path("/api/v1/attachment-rules/{scope}")
@Tag(name = "Settings")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class AttachmentRulesResource {
    private static final OwnSettings.Document<OwnAttachmentRules> DOCUMENT =
            new OwnSettings.Document<>(layers -> layers.own(AttachmentRulesBlock.class), OwnAttachmentRules::of);

    private final Access access;
    private final OwnSettings settings;

    /** What is forbidden. With nothing, all is allowed, whatever wider scopes say. */
    @FromFields(strict = true)
    @RegisterForReflection
    public record OwnAttachmentRules(
            @Schema(description = "Extensions such as exe, and media types")
            List<String> block,

            @Schema(readOnly = true, description = "False if the scope has no rules of its own, and inherits them")
            @Nullable
            Boolean own) {
        static OwnAttachmentRules of(Layers layers) {
            Optional<AttachmentRulesBlock> own = layers.own(AttachmentRulesBlock.class);
            return new OwnAttachmentRules(own.map(set -> set.rules().block()).orElse(List.of()), own.isPresent());
        }
    }

    AttachmentRulesResource(Access access, OwnSettings settings) {
        this.access = access;
        this.settings = settings;
    }

    @GET
    @Needs(Role.READ)
    @Operation(operationId = "getAttachmentRules", summary = "Show the scope's own attachment rules")
    public Uni<RestResponse<OwnAttachmentRules>> show(@PathParam("scope") ScopeName scope) {
        return settings.show(DOCUMENT, access.granted().listed());
    }

    @PUT
    @Needs(Role.ADMIN)
    @Consumes(MediaType.APPLICATION_JSON)
    @Operation(operationId = "setAttachmentRules", summary = "Replace the scope's own attachment rules")
    public Uni<RestResponse<OwnAttachmentRules>> set(
            @PathParam("scope") ScopeName scope,
            @BeanParam WriteOptions options,
            @HeaderParam(EntityTags.IF_MATCH) @Nullable String ifMatch,
            @Valid OwnAttachmentRules wanted) {
        AttachmentRules rules = new AttachmentRules(wanted.block().stream()
                .flatMap(typed -> Stream.of(typed.split("[\\s,;]+")))
                .filter(rule -> !rule.isEmpty())
                .toList());
        return settings.change(
                DOCUMENT,
                options.target(access.granted()),
                options.dryRun(),
                ifMatch,
                layers -> new AttachmentRulesBlock(layers.scope(), rules));
    }

    @DELETE
    @Needs(Role.ADMIN)
    @Operation(
            operationId = "resetAttachmentRules",
            summary = "Drop the scope's own attachment rules, so that it inherits again")
    @APIResponse(responseCode = "204", description = "The scope has no rules of its own")
    public Uni<RestResponse<Void>> reset(
            @PathParam("scope") ScopeName scope, @HeaderParam(EntityTags.IF_MATCH) @Nullable String ifMatch) {
        return settings.reset(DOCUMENT, access.granted().listed(), ifMatch);
    }
}
