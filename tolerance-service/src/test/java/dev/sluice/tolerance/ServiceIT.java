package dev.sluice.tolerance;

import static dev.sluice.launcher.process.Component.TOLERANCE;

import dev.sluice.events.input.InputEvent;
import dev.sluice.events.topic.Json;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Eventually;
import dev.sluice.testkit.InProcess;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Tenant;
import io.quarkus.test.common.QuarkusTestResource;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The service in this JVM, on a real database and broker, and a fresh tenant for each test. */
@QuarkusTestResource(InProcess.class)
abstract class ServiceIT {
    static final Deployment DEPLOYMENT = Deployment.shared().start(TOLERANCE);

    final Caller admin = DEPLOYMENT.admin();
    final Tenant tenant = Tenant.create(admin);
    final String account = "/accounts/" + tenant.accountId();
    final String domain = "/domains/" + tenant.domainId();
    final String group = "/user_groups/" + tenant.groupId();
    final String ann = "/users/" + tenant.annId();
    final String bob = "/users/" + tenant.bobId();

    Reply get(String path) {
        return admin.mailprotector("GET", path).expect(200);
    }

    Reply send(String method, String path, String element, Map<String, ?> fields) {
        return admin.mailprotector(method, path, Caller.xml(element, fields));
    }

    /** Where an entity's tolerance comes from, and its min: {@code Domain 12: 200}. */
    String origin(String entity) {
        Reply reply = get(entity + "/spam_tolerance.xml");
        return reply.xml("entity_type") + " " + reply.xml("entity_id") + ": " + reply.xml("possible_spam_min_score");
    }

    /** The events of one change on a topic, once its last one is there. */
    static List<InputEvent> events(String topic, Reply write) {
        Supplier<List<InputEvent>> read = () -> DEPLOYMENT.topic(topic).records().stream()
                .map(record -> Json.read(record.value(), InputEvent.class))
                .filter(event ->
                        event.change() != null && event.change().id().toString().equals(write.change()))
                .toList();
        return Eventually.patiently()
                .until(
                        read::get,
                        events ->
                                events.stream().anyMatch(event -> event.change().parts() != null));
    }
}
