package dev.sluice.edge.http;

import dev.sluice.edge.follow.ServedView;
import dev.sluice.edge.learn.Learning;
import dev.sluice.edge.learn.Unmarked;
import dev.sluice.edge.quarantine.QuarantineLink;
import dev.sluice.edge.settings.EdgeSettings;
import dev.sluice.engine.ListSize;
import dev.sluice.engine.Policy;
import dev.sluice.engine.Rule;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.AddressText;
import dev.sluice.events.message.MailText;
import dev.sluice.events.topic.Json;
import dev.sluice.mail.message.Header;
import dev.sluice.mail.message.RawMessage;
import dev.sluice.mail.quarantine.Errand;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;

/** {@code POST /v1/feedback}: someone says that a delivered message is spam, or is not. */
@Singleton
final class FeedbackRoute {
    private static final int MOST_IN_HAND = 8;

    private final ServedView served;
    private final Learning learning;
    private final Optional<QuarantineLink> link;
    private final Bodies bodies;
    private final Semaphore inHand = new Semaphore(MOST_IN_HAND);

    FeedbackRoute(ServedView served, Learning learning, Instance<QuarantineLink> link, EdgeSettings edge) {
        this.served = served;
        this.learning = learning;
        this.link = edge.quarantine().isSetUp() ? Optional.of(link.get()) : Optional.empty();
        this.bodies = new Bodies(edge.maxBody().asLongValue());
    }

    void handle(RoutingContext context) {
        String recipient = MailJson.requireAddress(context.queryParams().get("recipient"));
        String is = String.valueOf(context.queryParams().get("is"));
        if (!is.equals("spam") && !is.equals("ham")) {
            throw new InvalidValue("is must be spam or ham");
        }
        Policy policy = served.view()
                .policy(recipient)
                .orElseThrow(() -> new Problem(
                        404,
                        "the domain of %s is not hosted here".formatted(AddressText.shown(recipient)),
                        Rule.UNKNOWN_RECIPIENT.spelling()));
        Errand.Lesson lesson = new Errand.Lesson(
                is.equals("spam"),
                policy.recipient(),
                Objects.requireNonNull(policy.place().accountId()),
                !"true".equals(context.queryParams().get("byOwner")));
        bodies.read(context.request(), message -> {
            if (!inHand.tryAcquire()) {
                context.fail(new Problem(503, "the node is busy with other feedback"));
                return;
            }
            context.vertx()
                    .executeBlocking(() -> Json.write(apply(policy, lesson, message)), false)
                    .andThen(done -> inHand.release())
                    .onComplete(
                            answer -> context.response()
                                    .putHeader(HttpHeaders.CONTENT_TYPE, "application/json")
                                    .end(answer),
                            context::fail);
        });
        context.request().resume();
    }

    /** The feedback is recorded whether or not it teaches, and the reverse. */
    private Map<String, Object> apply(Policy policy, Errand.Lesson lesson, byte[] delivered)
            throws IOException, InterruptedException {
        byte[] message = Unmarked.of(delivered, policy.report(scope -> ListSize.EMPTY));
        Optional<String> messageId = Header.read(RawMessage.of(message)).values("message-id").stream()
                .findFirst();
        boolean reported = link.isPresent()
                && messageId.isPresent()
                && report(new Errand.Feedback(
                        policy.place(),
                        policy.recipient(),
                        Typed.shortened(MailText.messageId(messageId.get())),
                        lesson.spam()));
        try {
            return Map.of("reported", reported, "lesson", learning.teach(lesson, new ByteArrayInputStream(message)));
        } catch (IOException e) {
            throw new Problem(503, String.valueOf(e.getMessage()));
        }
    }

    private boolean report(Errand.Feedback feedback) throws InterruptedException {
        try {
            link.orElseThrow().report(feedback);
            return true;
        } catch (IOException serviceIsDown) {
            return false;
        }
    }
}
