package dev.sluice.system.faults;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.engine.Mail;
import dev.sluice.engine.View;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.topic.Json;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Edge;
import dev.sluice.testkit.Topic;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * Something that answers from the effective view.
 *
 * @param policy a recipient's effective policy
 * @param decision the decision for a recipient and a sender
 */
record Observer(String name, Function<String, JsonNode> policy, BiFunction<String, String, JsonNode> decision) {
    static Observer of(String name, Edge edge) {
        return new Observer(
                name,
                recipient -> edge.policy(recipient).expect(200).json(),
                (recipient, sender) -> edge.decide(Map.of("recipient", recipient, "sender", sender)));
    }

    static Observer ofProjection(Caller caller) {
        return new Observer(
                "the projection",
                recipient ->
                        caller.api("GET", "/policies/" + recipient).expect(200).json(),
                (recipient, sender) -> caller.api("POST", "/explain", Map.of("recipient", recipient, "sender", sender))
                        .expect(200)
                        .json());
    }

    static Observer ofFreshRead(Topic effective) {
        View view = new View();
        for (var record : effective.records()) {
            try {
                if (record.value() == null) {
                    view.remove(record.key());
                } else {
                    view.put(EffectiveRecord.read(record.key(), record.value().getBytes(StandardCharsets.UTF_8)));
                }
            } catch (InvalidValue e) {
                if (!BadRecords.isInjected(record)) {
                    throw e;
                }
            }
        }
        return new Observer(
                "a fresh read of the topic",
                recipient -> tree(view.report(recipient).orElseThrow(() -> new AssertionError("no " + recipient))),
                (recipient, sender) -> tree(view.decide(Mail.ofEnvelope(recipient, sender, null), Instant.now())));
    }

    private static JsonNode tree(Object value) {
        return Json.read(Json.write(value), JsonNode.class);
    }
}
