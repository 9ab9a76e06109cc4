package dev.sluice.edge.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.edge.decide.Decider;
import dev.sluice.edge.follow.ServedView;
import dev.sluice.edge.log.MessageLog;
import dev.sluice.edge.settings.BadSetting;
import dev.sluice.edge.settings.EdgeSettings;
import dev.sluice.engine.DeliveryPlan;
import dev.sluice.engine.Rule;
import dev.sluice.events.address.AddressText;
import dev.sluice.events.message.Via;
import dev.sluice.events.topic.Json;
import dev.sluice.guard.HttpGuard;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.security.MessageDigest;

/** The node's HTTP API. Answers come from memory, so they are given on the event loop. */
@Singleton
final class EdgeApi {
    private static final String DECISIONS = "/v1/decisions";
    private static final CharSequence JSON = HttpHeaders.createOptimized("application/json");
    private static final String BEARER = "Bearer ";
    private static final int SHORTEST_TOKEN = 16;

    private final Decider decider;
    private final ServedView served;
    private final MessageLog log;
    private final byte[] token;
    private final Bodies bodies;

    EdgeApi(Decider decider, ServedView served, MessageLog log, EdgeSettings settings) {
        this.log = log;
        this.decider = decider;
        this.served = served;
        this.token = settings.token()
                .map(String::strip)
                .filter(text -> text.length() >= SHORTEST_TOKEN)
                .orElseThrow(() -> new BadSetting(
                        "set SLUICE_EDGE_TOKEN to a random secret of %d characters or more".formatted(SHORTEST_TOKEN)))
                .getBytes(UTF_8);
        this.bodies = new Bodies(settings.maxBody().asLongValue());
    }

    void routes(@Observes Router router, FeedbackRoute feedback) {
        router.route("/v1/*").handler(this::authenticate).failureHandler(Problem::answer);
        router.post(DECISIONS).handler(context -> {
            decide(context.request());
            context.request().resume();
        });
        router.get("/v1/policies/:recipient").handler(this::policy);
        router.post("/v1/feedback").handler(feedback::handle);
        router.route(DECISIONS).handler(context -> refuseMethod(context, "POST"));
        router.route("/v1/policies/:recipient").handler(context -> refuseMethod(context, "GET"));
        router.errorHandler(
                404,
                context -> new Problem(
                                404, "there is no such route: use POST /v1/decisions or GET /v1/policies/RECIPIENT")
                        .send(context.request()));
    }

    /** Takes the usual request for a decision past Quarkus's filters and router, which cost more than the decision does. */
    Handler<HttpServerRequest> ahead(Handler<HttpServerRequest> router) {
        return request -> {
            if (request.method().equals(HttpMethod.POST) && request.uri().equals(DECISIONS) && admits(request)) {
                decide(request);
            } else {
                router.handle(request);
            }
        };
    }

    private void authenticate(RoutingContext context) {
        if (admits(context.request())) {
            context.next();
        } else {
            context.response().putHeader("WWW-Authenticate", "Bearer");
            context.fail(new Problem(401, "send the node's token as Authorization: Bearer TOKEN"));
        }
    }

    private boolean admits(HttpServerRequest request) {
        String header = requireNonNullElse(request.getHeader(HttpHeaders.AUTHORIZATION), "");
        // The time that isEqual takes depends only on the length of its first argument.
        boolean hasToken = header.regionMatches(true, 0, BEARER, 0, BEARER.length())
                && MessageDigest.isEqual(
                        header.substring(BEARER.length()).strip().getBytes(UTF_8), token);
        if (hasToken) {
            HttpGuard.trust(request.connection());
        }
        return hasToken;
    }

    private void decide(HttpServerRequest http) {
        bodies.read(http, body -> {
            try {
                DecisionRequest request = MailJson.read(body);
                DeliveryPlan plan = decider.decide(request.mail(), Via.HTTP);
                if (request.message() != null) {
                    log.answered(Via.HTTP, request.mail(), request.message(), plan, false);
                }
                answer(http, DecisionAnswer.of(plan));
            } catch (RuntimeException e) {
                Problem.of(e, 500).send(http);
            }
        });
    }

    private void policy(RoutingContext context) {
        String recipient = MailJson.requireAddress(context.pathParam("recipient"));
        // The SpamAssassin plugin of release 0.1.0 looks for the words "not hosted".
        answer(
                context.request(),
                served.view()
                        .report(recipient)
                        .orElseThrow(() -> new Problem(
                                404,
                                "the domain of %s is not hosted here".formatted(AddressText.shown(recipient)),
                                Rule.UNKNOWN_RECIPIENT.spelling())));
    }

    private static void refuseMethod(RoutingContext context, String allowed) {
        context.response().putHeader(HttpHeaders.ALLOW, allowed);
        context.fail(new Problem(405, "this route takes " + allowed));
    }

    private static void answer(HttpServerRequest request, Object body) {
        request.response().putHeader(HttpHeaders.CONTENT_TYPE, JSON).end(Json.write(body));
    }
}
