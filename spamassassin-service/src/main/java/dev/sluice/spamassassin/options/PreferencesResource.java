package dev.sluice.spamassassin.options;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.events.settings.Preference;
import dev.sluice.events.settings.PreferencesBlock;
import dev.sluice.kit.Limits;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Needs;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.request.Fields;
import dev.sluice.kit.request.Requests;
import dev.sluice.store.api.EntityTags;
import dev.sluice.store.api.OwnSettings;
import dev.sluice.store.api.WriteOptions;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** A mailbox's SpamAssassin preferences: the values of TorneAPI's options. */
@Path("/api/v1/preferences/{scope}")
@Tag(name = "Settings")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class PreferencesResource {
    private static final OwnSettings.Document<Preferences> DOCUMENT =
            new OwnSettings.Document<>(layers -> layers.own(PreferencesBlock.class), Preferences::of);
    private static final List<String> FIELDS = Stream.concat(
                    Preference.defaults().keySet().stream(), Stream.of("dryRun", "addMailbox"))
            .toList();

    private final Access access;
    private final OwnSettings settings;
    private final Requests requests;
    private final Limits limits;

    PreferencesResource(Access access, OwnSettings settings, Requests requests, Limits limits) {
        this.access = access;
        this.settings = settings;
        this.requests = requests;
        this.limits = limits;
    }

    @GET
    @Needs(Role.READ)
    @Operation(operationId = "getPreferences", summary = "Show the preferences in force")
    public Uni<RestResponse<Preferences>> show(@PathParam("scope") ScopeName scope) {
        return settings.show(DOCUMENT, mailbox().listed());
    }

    @PATCH
    @RequestBody(required = true, content = @Content(schema = @Schema(ref = PreferenceSchemas.EDIT)))
    @Needs(Role.WRITE)
    @Consumes(MediaType.APPLICATION_JSON)
    @Operation(operationId = "editPreferences", summary = "Change only the fields that are sent")
    public Uni<RestResponse<Preferences>> edit(
            @PathParam("scope") ScopeName scope,
            @BeanParam WriteOptions options,
            @HeaderParam(EntityTags.IF_MATCH) @Nullable String ifMatch,
            @Context RoutingContext request) {
        Fields fields = requests.fields(request, FIELDS);
        fields.refuseOthers(FIELDS);
        return settings.change(DOCUMENT, options.target(mailbox()), options.dryRun(), ifMatch, layers -> {
            Map<String, String> values = new HashMap<>(Preferences.ownValues(layers));
            for (Preference preference : Preference.values()) {
                fields.get(preference.spelling())
                        .ifPresent(typed ->
                                values.compute(preference.spelling(), (name, was) -> ownValue(preference, typed)));
            }
            return values.isEmpty() ? null : new PreferencesBlock(layers.scope(), values);
        });
    }

    @DELETE
    @Needs(Role.WRITE)
    @Operation(
            operationId = "resetPreferences",
            summary = "Drop the scope's own preferences, so that it inherits again")
    @APIResponse(responseCode = "204", description = "The scope has none of its own")
    public Uni<RestResponse<Void>> reset(
            @PathParam("scope") ScopeName scope, @HeaderParam(EntityTags.IF_MATCH) @Nullable String ifMatch) {
        return settings.reset(DOCUMENT, mailbox().listed(), ifMatch);
    }

    /** Null when the mailbox is to have no value of its own. */
    private @Nullable String ownValue(Preference preference, String typed) {
        String text = Typed.line(preference.spelling(), Typed.strip(typed), limits.text());
        String value = text.isEmpty() || text.equalsIgnoreCase("default") ? null : preference.parse(text);
        if (preference.isStrict()
                && value != null
                && !value.equals(Preference.defaults().get(preference.spelling()))) {
            throw new InvalidValue(preference.spelling() + " is the same for every mailbox, and cannot be changed.");
        }
        return preference.isStrict() ? null : value;
    }

    private Grant mailbox() {
        Grant grant = access.granted();
        if (grant.mailbox() == null) {
            throw new InvalidValue("Only a mailbox has SpamAssassin preferences, not " + grant.name());
        }
        return grant;
    }
}
