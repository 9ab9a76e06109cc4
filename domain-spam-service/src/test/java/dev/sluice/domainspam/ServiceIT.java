package dev.sluice.domainspam;

import static dev.sluice.launcher.process.Component.DOMAIN_SPAM;
import static dev.sluice.launcher.process.Component.TOLERANCE;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.InProcess;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Tenant;
import io.quarkus.test.common.QuarkusTestResource;
import java.util.List;
import java.util.Map;

/** The service in this JVM, beside the real directory, on a real database and broker, and a fresh tenant for each test. */
@QuarkusTestResource(InProcess.class)
abstract class ServiceIT {
    static final Deployment DEPLOYMENT = Deployment.shared().start(TOLERANCE, DOMAIN_SPAM);

    final Caller admin = DEPLOYMENT.admin();
    final Tenant tenant = Tenant.create(admin);

    Reply get(String path) {
        return admin.rackspace("GET", path).expect(200);
    }

    Reply put(String path, Map<String, ?> form) {
        return admin.rackspace("PUT", path, form);
    }

    String xml(String path) {
        Map<String, String> headers = admin.signature();
        headers.put("Accept", "text/xml");
        Reply reply = admin.raw("GET", path, null, headers).expect(200);
        assertThat(reply.header("Content-Type").replace(" ", "")).isEqualTo("text/xml;charset=utf-8");
        return reply.text();
    }

    List<String> entries(String path) {
        return get(path)
                .json()
                .required("addresses")
                .valueStream()
                .map(JsonNode::asText)
                .toList();
    }

    List<String> users() {
        return admin.mailprotector("GET", "/domains/" + tenant.domainId() + "/users.xml")
                .xmlAll("name");
    }

    Reply undo(Caller caller, Reply write) {
        return caller.at(DEPLOYMENT.process(DOMAIN_SPAM).url())
                .send("POST", "/internal/changes/" + write.change() + "/undo", null, Http.JSON);
    }

    static String document(String root, String namespace, String content) {
        return "<?xml version=\"1.0\" encoding=\"utf-8\"?><%s xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\" xmlns:xsd=\"http://www.w3.org/2001/XMLSchema\" xmlns=\"urn:xml:%s\">%s</%1$s>"
                .formatted(root, namespace, content);
    }

    static void assertRefused(Reply reply, String message) {
        assertThat(reply.expect(400).header("x-error-message")).isEqualTo(message);
        assertThat(reply.json().at("/badRequestFault/message").asText()).isEqualTo(message);
    }
}
