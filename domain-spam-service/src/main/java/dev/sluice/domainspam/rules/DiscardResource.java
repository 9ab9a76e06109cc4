package dev.sluice.domainspam.rules;

import dev.sluice.events.scope.ScopeName;
import dev.sluice.events.settings.DiscardBlock;
import dev.sluice.events.settings.DiscardRules;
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
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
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
import java.math.BigDecimal;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** A scope's own discard rules. */
@Path("/api/v1/discard/{scope}")
@Tag(name = "Discard")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class DiscardResource {
    private static final OwnSettings.Document<OwnDiscardRules> DOCUMENT =
            new OwnSettings.Document<>(layers -> layers.own(DiscardBlock.class), OwnDiscardRules::of);

    private final Access access;
    private final OwnSettings settings;

    /** Which spam to discard. With neither rule, none is, whatever wider scopes say. */
    @FromFields(strict = true)
    @RegisterForReflection
    public record OwnDiscardRules(
            @Min(0)
            @Max(DiscardRules.HIGHEST_SCORE)
            @Schema(description = "Spam by its score, from this many points up", examples = "15")
            @Nullable
            BigDecimal fromScore,

            @Schema(description = "Spam by a block entry") @Nullable
            Boolean blocked,

            @Schema(description = "The milter refuses such mail at SMTP time, where it can") @Nullable
            Boolean refuse,

            @Schema(readOnly = true, description = "False if the scope has no rules of its own, and inherits them")
            @Nullable
            Boolean own) {
        static OwnDiscardRules of(Layers layers) {
            Optional<DiscardRules> own = layers.own(DiscardBlock.class).map(DiscardBlock::rules);
            DiscardRules rules = own.orElse(DiscardRules.NONE);
            return new OwnDiscardRules(
                    rules.fromScore(), rules.blocked(), rules.refuse() ? true : null, own.isPresent());
        }
    }

    DiscardResource(Access access, OwnSettings settings) {
        this.access = access;
        this.settings = settings;
    }

    @GET
    @Needs(Role.READ)
    @Operation(operationId = "getDiscardRules", summary = "Show the scope's own discard rules")
    public Uni<RestResponse<OwnDiscardRules>> show(@PathParam("scope") ScopeName scope) {
        return settings.show(DOCUMENT, access.granted());
    }

    @PUT
    @Needs(Role.WRITE)
    @Consumes(MediaType.APPLICATION_JSON)
    @Operation(operationId = "setDiscardRules", summary = "Replace the scope's own discard rules")
    public Uni<RestResponse<OwnDiscardRules>> set(
            @PathParam("scope") ScopeName scope,
            @BeanParam WriteOptions options,
            @HeaderParam(EntityTags.IF_MATCH) @Nullable String ifMatch,
            @Valid OwnDiscardRules wanted) {
        DiscardRules rules = new DiscardRules(
                wanted.fromScore(), Boolean.TRUE.equals(wanted.blocked()), Boolean.TRUE.equals(wanted.refuse()));
        return settings.change(
                DOCUMENT,
                options.targetOrNewMailbox(access.granted()),
                options.dryRun(),
                ifMatch,
                layers -> new DiscardBlock(layers.scope(), rules));
    }

    @DELETE
    @Needs(Role.WRITE)
    @Operation(
            operationId = "resetDiscardRules",
            summary = "Drop the scope's own discard rules, so that it inherits again")
    @APIResponse(responseCode = "204", description = "The scope has no rules of its own")
    public Uni<RestResponse<Void>> reset(
            @PathParam("scope") ScopeName scope, @HeaderParam(EntityTags.IF_MATCH) @Nullable String ifMatch) {
        return settings.reset(DOCUMENT, access.granted(), ifMatch);
    }
}
