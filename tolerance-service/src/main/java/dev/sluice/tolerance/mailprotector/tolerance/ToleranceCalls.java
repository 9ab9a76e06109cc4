package dev.sluice.tolerance.mailprotector.tolerance;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.Score;
import dev.sluice.events.settings.TagLocation;
import dev.sluice.events.settings.Tolerance;
import dev.sluice.events.settings.ToleranceBlock;
import dev.sluice.kit.Limits;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.changes.ChangeHeader;
import dev.sluice.kit.request.Fields;
import dev.sluice.kit.request.Requests;
import dev.sluice.tolerance.mailprotector.rails.RailsXml;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.function.Supplier;

/** Mailprotector's three calls on the tolerance of one entity: show, set and reset. */
@Singleton
public class ToleranceCalls {
    static final String EXAMPLE =
            "<spam_tolerance><possible_spam_min_score>200</possible_spam_min_score><possible_spam_max_score>350</possible_spam_max_score></spam_tolerance>";

    private static final String MIN = "possible_spam_min_score";
    private static final String MAX = "possible_spam_max_score";
    private static final String LOCATION = "possible_spam_text_location";
    private static final String TEXT = "possible_spam_text";
    private static final List<String> FIELDS = List.of(MIN, MAX, LOCATION, TEXT);

    private final Access access;
    private final Requests requests;
    private final Tolerances tolerances;
    private final Limits limits;

    ToleranceCalls(Access access, Requests requests, Tolerances tolerances, Limits limits) {
        this.access = access;
        this.requests = requests;
        this.tolerances = tolerances;
        this.limits = limits;
    }

    /** Mailprotector sets with a GET too: one that has a body, or the fields in its query. */
    Uni<Response> getOrSet(RoutingContext request, Supplier<Scope> scope) {
        return check(Role.READ, scope).chain(grant -> {
            Fields fields = fields(request);
            Fields query = Requests.query(request).unwrap("spam_tolerance");
            if (fields.names().equals(query.names())
                    && query.names().stream().noneMatch(ToleranceCalls::isMeantAsField)) {
                return tolerances.inForce(grant.place()).map(ToleranceCalls::reply);
            }
            grant.key().require(Role.WRITE, grant.place());
            Requests.refuseCrossSite(request);
            return tolerances.set(grant, update(fields)).map(ChangeHeader::onEmptyReply);
        });
    }

    Uni<Response> set(RoutingContext request, Supplier<Scope> scope) {
        Requests.refuseCrossSite(request);
        return check(Role.WRITE, scope)
                .chain(grant -> tolerances.set(grant, update(fields(request))))
                .map(ChangeHeader::onEmptyReply);
    }

    Uni<Response> reset(RoutingContext request, Supplier<Scope> scope) {
        Requests.refuseCrossSite(request);
        return check(Role.WRITE, scope).chain(tolerances::reset).map(ChangeHeader::onEmptyReply);
    }

    private Uni<Grant> check(Role role, Supplier<Scope> scope) {
        return access.check(() -> Permission.on(role, scope.get()));
    }

    private Fields fields(RoutingContext request) {
        return requests.fields(request, FIELDS).unwrap("spam_tolerance");
    }

    private Tolerances.Update update(Fields fields) {
        boolean noneKnown = fields.names().stream().noneMatch(FIELDS::contains);
        for (String name : fields.names()) {
            if (!FIELDS.contains(name) && (noneKnown || isMeantAsField(name))) {
                throw new InvalidValue("%s is not a field of spam_tolerance. Its fields are %s."
                        .formatted(Typed.shortened(name), String.join(", ", FIELDS)));
            }
        }
        if (noneKnown) {
            throw new InvalidValue("spam_tolerance needs at least one of its fields: " + String.join(", ", FIELDS));
        }
        return new Tolerances.Update(
                fields.get(MIN).map(typed -> Score.parse(MIN, typed)),
                fields.get(MAX).map(typed -> Score.parse(MAX, typed)),
                fields.get(LOCATION).map(typed -> Typed.choice(LOCATION, TagLocation.values(), typed)),
                fields.get(TEXT).map(typed -> Typed.line(TEXT, typed, limits.text())));
    }

    private static boolean isMeantAsField(String name) {
        return name.contains("possible_spam");
    }

    private static Response reply(ToleranceBlock block) {
        String entityType = switch (block.scope().level()) {
            case MAILBOX -> "User";
            case GROUP -> "UserGroup";
            case DOMAIN -> "Domain";
            case ACCOUNT -> "Account";
            case PROVIDER -> "Provider";
        };
        Tolerance tolerance = block.tolerance();
        return new RailsXml("spam_tolerance")
                .text("entity_type", entityType)
                .text("entity_id", Long.toString(block.scope().id()))
                .text(MIN, tolerance.min().toString())
                .text(MAX, tolerance.max().toString())
                .text(LOCATION, tolerance.location().spelling())
                .text(TEXT, tolerance.text())
                .reply(200)
                .build();
    }
}
