package dev.sluice.domainspam.rules;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.events.settings.DigestPeriod;
import dev.sluice.events.settings.QuarantineRules;
import dev.sluice.events.settings.QuarantineRulesBlock;
import dev.sluice.kit.Limits;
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
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** A scope's own quarantine rules. The narrowest scope that has any wins. */
@Path("/api/v1/quarantine-rules/{scope}")
@Tag(name = "Settings")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class QuarantineRulesResource {
    private static final OwnSettings.Document<OwnQuarantineRules> DOCUMENT =
            new OwnSettings.Document<>(layers -> layers.own(QuarantineRulesBlock.class), OwnQuarantineRules::of);

    private final Access access;
    private final OwnSettings settings;
    private final Limits limits;

    /** Which mail to hold, and for how long. */
    @FromFields(strict = true)
    @RegisterForReflection
    public record OwnQuarantineRules(
            @Schema(description = "Hold spam, in place of its handling") @Nullable
            Boolean spam,

            @Nullable Boolean possibleSpam,

            @Min(1) @Schema(description = "How long held mail is kept. 30 if left out") @Nullable
            Integer days,

            @Min(0)
            @Schema(description = "How long discarded mail can be released. 7 if left out, and 0 keeps none")
            @Nullable
            Integer keepDiscardedDays,

            @Nullable DigestPeriod digest,

            @Schema(readOnly = true, description = "False if the scope has no rules of its own, and inherits them")
            @Nullable
            Boolean own) {
        static OwnQuarantineRules of(Layers layers) {
            Optional<QuarantineRules> own =
                    layers.own(QuarantineRulesBlock.class).map(QuarantineRulesBlock::rules);
            QuarantineRules rules = own.orElse(QuarantineRules.DEFAULT);
            return new OwnQuarantineRules(
                    rules.spam(),
                    rules.possibleSpam(),
                    rules.days(),
                    rules.keepDiscardedDays(),
                    rules.digest(),
                    own.isPresent());
        }

        QuarantineRules within(int mostDays) {
            QuarantineRules usual = QuarantineRules.DEFAULT;
            if (Stream.of(days, keepDiscardedDays).anyMatch(given -> given != null && given > mostDays)) {
                throw new InvalidValue("The limit for keeping mail is %d days.".formatted(mostDays));
            }
            return new QuarantineRules(
                    Boolean.TRUE.equals(spam),
                    Boolean.TRUE.equals(possibleSpam),
                    requireNonNullElse(days, Math.min(usual.days(), mostDays)),
                    requireNonNullElse(keepDiscardedDays, Math.min(usual.keepDiscardedDays(), mostDays)),
                    requireNonNullElse(digest, usual.digest()));
        }
    }

    QuarantineRulesResource(Access access, OwnSettings settings, Limits limits) {
        this.access = access;
        this.settings = settings;
        this.limits = limits;
    }

    @GET
    @Needs(Role.READ)
    @Operation(operationId = "getQuarantineRules", summary = "Show the scope's own quarantine rules")
    public Uni<RestResponse<OwnQuarantineRules>> show(@PathParam("scope") ScopeName scope) {
        return settings.show(DOCUMENT, access.granted().listed());
    }

    @PUT
    @Needs(Role.WRITE)
    @Consumes(MediaType.APPLICATION_JSON)
    @Operation(operationId = "setQuarantineRules", summary = "Replace the scope's own quarantine rules")
    public Uni<RestResponse<OwnQuarantineRules>> set(
            @PathParam("scope") ScopeName scope,
            @BeanParam WriteOptions options,
            @HeaderParam(EntityTags.IF_MATCH) @Nullable String ifMatch,
            @Valid OwnQuarantineRules wanted) {
        QuarantineRules rules = wanted.within(limits.quarantineDays());
        return settings.change(
                DOCUMENT,
                options.target(access.granted()),
                options.dryRun(),
                ifMatch,
                layers -> new QuarantineRulesBlock(layers.scope(), rules));
    }

    @DELETE
    @Needs(Role.WRITE)
    @Operation(
            operationId = "resetQuarantineRules",
            summary = "Drop the scope's own quarantine rules, so that it inherits again")
    @APIResponse(responseCode = "204", description = "The scope has no rules of its own")
    public Uni<RestResponse<Void>> reset(
            @PathParam("scope") ScopeName scope, @HeaderParam(EntityTags.IF_MATCH) @Nullable String ifMatch) {
        return settings.reset(DOCUMENT, access.granted().listed(), ifMatch);
    }
}
