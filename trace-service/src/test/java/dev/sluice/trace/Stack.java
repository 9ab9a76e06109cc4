package dev.sluice.trace;

import static dev.sluice.testkit.Eventually.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.message.DecisionRecord;
import dev.sluice.events.message.MessageFacts;
import dev.sluice.events.message.MessageIds;
import dev.sluice.events.message.MessageOutcome;
import dev.sluice.events.message.Via;
import dev.sluice.events.scope.Place;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.process.Component;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.InProcess;
import dev.sluice.testkit.Tenant;
import dev.sluice.testkit.Topic;
import io.quarkus.test.common.QuarkusTestResource;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** The processes that this module's tests share, and records for them to store. */
@QuarkusTestResource(InProcess.class)
final class Stack {
    static final Deployment SLUICE = Deployment.shared().start(Component.values());
    static final Caller ADMIN = SLUICE.admin();

    private static final AtomicLong NUMBER = new AtomicLong();

    private Stack() {}

    /** A made-up message to one of a tenant's addresses. */
    static final class Draft {
        final Tenant tenant;
        String mailbox = "ann";
        Instant time = Instant.now();
        List<String> senders = List.of("news@shop.example");
        String subject = "Our offer";
        String queueId;
        String messageId;
        String verdict = "clean";
        String rule = "score";

        Draft(Tenant tenant) {
            this.tenant = tenant;
        }

        DecisionRecord record() {
            UUID id = MessageIds.of(time, 0, NUMBER.incrementAndGet());
            Long mailboxId =
                    Map.of("ann", tenant.annId(), "bob", tenant.bobId()).get(mailbox);
            return new DecisionRecord(
                    DecisionRecord.SCHEMA,
                    id,
                    MessageIds.timeOf(id),
                    "mx1",
                    Via.FILTER,
                    new Place(
                            tenant.accountId(),
                            tenant.domainId(),
                            mailbox.equals("ann") ? tenant.groupId() : null,
                            mailboxId),
                    tenant.at(mailbox),
                    tenant.at(mailbox),
                    null,
                    new MessageFacts(
                            senders.get(0),
                            null,
                            null,
                            senders,
                            null,
                            queueId,
                            messageId,
                            subject,
                            BigDecimal.ONE,
                            null,
                            null,
                            List.of()),
                    false,
                    new MessageOutcome(verdict, "deliver", null, null, null, rule, null, "default", null));
        }
    }

    static DecisionRecord mail(Tenant tenant, Consumer<Draft> details) {
        Draft draft = new Draft(tenant);
        details.accept(draft);
        return draft.record();
    }

    /** All go to one partition, and so are stored in their order. */
    static void send(List<DecisionRecord> records) {
        SLUICE.topic(Topics.DECISIONS)
                .send(records.stream()
                        .map(record -> new Topic.Entry(0, record.key(), Json.write(record)))
                        .toList());
    }

    /** Waits for the last of them. */
    static void store(List<DecisionRecord> records) {
        send(records);
        eventually(() -> ADMIN.api(
                        "GET", "/messages/" + records.get(records.size() - 1).id())
                .expect(200));
    }

    static JsonNode search(Caller caller, String query) {
        return caller.api("GET", "/messages?" + query).expect(200).json();
    }

    static List<String> subjects(Caller caller, String query) {
        return search(caller, query).findValuesAsText("subject");
    }
}
