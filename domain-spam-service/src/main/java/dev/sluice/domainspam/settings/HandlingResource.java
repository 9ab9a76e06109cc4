package dev.sluice.domainspam.settings;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Grant;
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
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** The filter level and the handling of spam: the values of Rackspace's spam settings. */
@Path("/api/v1/handling/{scope}")
@Tag(name = "Settings")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class HandlingResource {
    private static final OwnSettings.Document<HandlingView> DOCUMENT = new OwnSettings.Document<>(
            layers -> Optional.ofNullable(SettingsInForce.of(layers).own()),
            layers -> HandlingView.of(SettingsInForce.of(layers)));

    private final Access access;
    private final OwnSettings settings;

    HandlingResource(Access access, OwnSettings settings) {
        this.access = access;
        this.settings = settings;
    }

    @GET
    @Needs(Role.READ)
    @Operation(operationId = "getHandling", summary = "Show the filter level and handling in force")
    public Uni<RestResponse<HandlingView>> show(@PathParam("scope") ScopeName scope) {
        return settings.show(DOCUMENT, domainOrMailbox().listed());
    }

    @PATCH
    @Needs(Role.WRITE)
    @Consumes(MediaType.APPLICATION_JSON)
    @Operation(operationId = "editHandling", summary = "Change only the fields that are sent")
    public Uni<RestResponse<HandlingView>> edit(
            @PathParam("scope") ScopeName scope,
            @BeanParam WriteOptions options,
            @HeaderParam(EntityTags.IF_MATCH) @Nullable String ifMatch,
            @Valid HandlingEdit edit) {
        Grant grant = options.target(domainOrMailbox());
        return OwnAddresses.of(access, grant, edit.forwardingAddress())
                .chain(own -> settings.change(
                        DOCUMENT,
                        grant,
                        options.dryRun(),
                        ifMatch,
                        layers -> edit.over(layers.scope(), SettingsInForce.of(layers), own)));
    }

    @DELETE
    @Needs(Role.WRITE)
    @Operation(
            operationId = "resetHandling",
            summary = "Drop the scope's own filter level and handling, so that it inherits again")
    @APIResponse(responseCode = "204", description = "The scope has none of its own")
    public Uni<RestResponse<Void>> reset(
            @PathParam("scope") ScopeName scope, @HeaderParam(EntityTags.IF_MATCH) @Nullable String ifMatch) {
        return settings.reset(DOCUMENT, domainOrMailbox().listed(), ifMatch);
    }

    private Grant domainOrMailbox() {
        Grant grant = access.granted();
        if (grant.scope().level() != Level.DOMAIN && grant.scope().level() != Level.MAILBOX) {
            throw new InvalidValue(
                    "Only a domain or a mailbox has a filter level and a handling of spam, not " + grant.name());
        }
        return grant;
    }
}
