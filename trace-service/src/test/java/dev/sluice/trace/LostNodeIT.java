package dev.sluice.trace;

import static dev.sluice.testkit.Eventually.eventually;
import static dev.sluice.trace.Stack.ADMIN;
import static dev.sluice.trace.Stack.SLUICE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.message.DecisionRecord;
import dev.sluice.events.scope.Level;
import dev.sluice.events.settings.DigestPeriod;
import dev.sluice.events.topic.Json;
import dev.sluice.launcher.process.Component;
import dev.sluice.mail.quarantine.Handover;
import dev.sluice.mail.smtp.Envelope;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Tenant;
import io.quarkus.test.junit.QuarkusTest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

/** What becomes of releases when the node that held their messages is no longer heard. The test plays the nodes. */
@QuarkusTest
class LostNodeIT {
    private final Tenant tenant = Tenant.create(ADMIN);
    private final String first = Tenant.unique();
    private final String second = Tenant.unique();

    @Test
    void anotherNodeTakesWhatWasNotFetchedAndWhatWasFailsUntilItsResultComes() throws IOException, SQLException {
        String fetched = hold();
        String waiting = hold();
        assertThat(errands(first)).isEmpty();
        ADMIN.api("POST", fetched + "/release").expect(200);
        assertThat(errands(second)).isEmpty();
        String errand = "errands/" + errands(first).get(0);
        call(second, errand + "/message", null).expect(409);
        call(first, errand + "/message", null).expect(200);
        ADMIN.api("POST", waiting + "/release").expect(200);

        try (Connection database = SLUICE.database(Component.TRACE).connect()) {
            database.createStatement()
                    .execute("update node set heard = now() - interval '6 minutes' where id = '" + first + "'");
        }
        eventually(() ->
                assertThat(ADMIN.api("GET", fetched).text()).contains("\"state\":\"failed\"", "may have been sent"));
        List<String> takenOver = errands(second);
        assertThat(takenOver).hasSize(1);
        call(second, "errands/" + takenOver.get(0) + "/result", Map.of()).expect(204);
        assertThat(ADMIN.api("GET", waiting).text()).contains("\"state\":\"released\"");

        call(first, errand + "/result", Map.of()).expect(204);
        assertThat(ADMIN.api("GET", fetched).text()).contains("\"state\":\"released\"");
    }

    @Test
    void theNodesRoutesTakeOnlyTheirTokenAndItOpensNothingElse() {
        ADMIN.api("POST", "/quarantine/nodes/poll?node=" + first).expect(401);
        ADMIN.withKey(Deployment.EDGE_TOKEN)
                .api("POST", "/quarantine/nodes/poll?node=" + first)
                .expect(401);
        ADMIN.withKey(Deployment.QUARANTINE_TOKEN).api("GET", "/quarantine").expect(401);
    }

    /** Hands a message in twice, as after a lost answer, and gives its item's path. */
    private String hold() throws IOException {
        DecisionRecord record =
                Json.read(Json.write(Stack.mail(tenant, mail -> {})).replace("mx1", first), DecisionRecord.class);
        Handover.Copy copy = new Handover.Copy(
                record,
                UUID.randomUUID(),
                false,
                1,
                Level.MAILBOX,
                Envelope.of("a@shop.example", tenant.ann()),
                DigestPeriod.OFF,
                null);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.write((Json.write(new Handover(UUID.randomUUID(), 7, true, List.of(), List.of(copy))) + "\n")
                .getBytes(UTF_8));
        try (GZIPOutputStream message = new GZIPOutputStream(bytes)) {
            message.write("\r\nHello".getBytes(UTF_8));
        }
        call(first, "messages", bytes.toByteArray()).expect(204);
        call(first, "messages", bytes.toByteArray()).expect(204);
        assertThat(ADMIN.api("GET", "/quarantine/" + record.id() + "/raw").text())
                .isEqualTo("\r\nHello");
        return "/quarantine/" + record.id();
    }

    private List<String> errands(String node) {
        return call(node, "poll", null).expect(200).json().findValuesAsText("id");
    }

    private Reply call(String node, String route, Object body) {
        return ADMIN.withKey(Deployment.QUARANTINE_TOKEN)
                .api("POST", "/quarantine/nodes/" + route + "?node=" + node, body);
    }
}
