package dev.sluice.spamassassin;

import static dev.sluice.launcher.process.Component.SPAMASSASSIN;
import static dev.sluice.launcher.process.Component.TOLERANCE;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.InProcess;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Tenant;
import io.quarkus.test.common.QuarkusTestResource;
import java.util.List;
import java.util.Map;

/** The service in this JVM, beside the real directory, on a real database and broker, and a fresh tenant for each test. */
@QuarkusTestResource(InProcess.class)
abstract class ServiceIT {
    static final Deployment DEPLOYMENT = Deployment.shared().start(TOLERANCE, SPAMASSASSIN);
    static final String ENDPOINT = "/3.0/spamassassin/";

    final Caller admin = DEPLOYMENT.admin();
    final Tenant tenant = Tenant.create(admin);

    boolean isDone(String verb, Map<String, ?> parameters) {
        JsonNode result = admin.verb(verb, parameters);
        assertThat(result.isBoolean()).isTrue();
        return result.asBoolean();
    }

    List<String> list(String verb, Map<String, ?> parameters) {
        return admin.verb(verb, parameters).valueStream().map(JsonNode::asText).toList();
    }

    static String fault(Reply reply, int status) {
        JsonNode errors = reply.expect(status).json().required("errors");
        assertThat(List.of(
                        errors.path("code").textValue(), errors.path("success").textValue()))
                .containsExactly("" + status, "");
        return errors.path("faultstring").asText();
    }
}
