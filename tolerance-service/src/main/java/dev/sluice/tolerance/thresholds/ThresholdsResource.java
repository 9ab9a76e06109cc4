package dev.sluice.tolerance.thresholds;

import dev.sluice.events.scope.ScopeName;
import dev.sluice.events.settings.ToleranceBlock;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Needs;
import dev.sluice.kit.access.Role;
import dev.sluice.store.api.EntityTags;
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
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** The thresholds: the values of Mailprotector's spam tolerance, in the scanner's points. */
@Path("/api/v1/thresholds/{scope}")
@Tag(name = "Settings")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class ThresholdsResource {
    private static final OwnSettings.Document<Thresholds> DOCUMENT =
            new OwnSettings.Document<>(layers -> layers.own(ToleranceBlock.class), Thresholds::of);

    private final Access access;
    private final OwnSettings settings;

    ThresholdsResource(Access access, OwnSettings settings) {
        this.access = access;
        this.settings = settings;
    }

    @GET
    @Needs(Role.READ)
    @Operation(operationId = "getThresholds", summary = "Show the thresholds in force")
    public Uni<RestResponse<Thresholds>> show(@PathParam("scope") ScopeName scope) {
        return settings.show(DOCUMENT, access.granted().listed());
    }

    @PATCH
    @Needs(Role.WRITE)
    @Consumes(MediaType.APPLICATION_JSON)
    @Operation(operationId = "editThresholds", summary = "Change only the fields that are sent")
    public Uni<RestResponse<Thresholds>> edit(
            @PathParam("scope") ScopeName scope,
            @BeanParam WriteOptions options,
            @HeaderParam(EntityTags.IF_MATCH) @Nullable String ifMatch,
            @Valid ThresholdsEdit edit) {
        return settings.change(
                DOCUMENT,
                options.target(access.granted()),
                options.dryRun(),
                ifMatch,
                layers -> new ToleranceBlock(layers.scope(), edit.over(Thresholds.of(layers))));
    }

    @DELETE
    @Needs(Role.WRITE)
    @Operation(operationId = "resetThresholds", summary = "Drop the scope's own thresholds, so that it inherits again")
    @APIResponse(responseCode = "204", description = "The scope has none of its own")
    public Uni<RestResponse<Void>> reset(
            @PathParam("scope") ScopeName scope, @HeaderParam(EntityTags.IF_MATCH) @Nullable String ifMatch) {
        return settings.reset(DOCUMENT, access.granted().listed(), ifMatch);
    }
}
