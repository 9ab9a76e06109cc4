package dev.sluice.tolerance;

import static dev.sluice.launcher.process.Component.TOLERANCE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.topic.Topics;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Eventually;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Tenant;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@QuarkusTest
class KeysIT extends ServiceIT {
    @Test
    void aKeyWorksUntilItIsRevoked() {
        Caller key = admin.newKey("Mailbox:" + tenant.at("ANN+tag"), "read");
        assertThat(key.key()).matches("[A-Za-z0-9]{16}\\.[A-Za-z0-9]{32}");
        assertThat(key.api("GET", "/keys/self").expect(200).json().path("scope").asText())
                .isEqualTo("mailbox:" + tenant.ann());
        admin.api("DELETE", "/keys/" + key.id()).expect(204);
        assertThat(key.api("GET", "/keys/self").expect(401).header("Content-Type"))
                .startsWith("application/problem+json");
        admin.api("DELETE", "/keys/" + key.id()).expect(404);
        admin.api("DELETE", "/keys/" + admin.id()).expect(409);
    }

    @Test
    void aClientThatOffersHttp2IsAnswered() throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(
                        URI.create(DEPLOYMENT.process(TOLERANCE).url() + "/api/v1/keys"))
                .header("Authorization", "Bearer " + admin.key())
                .POST(HttpRequest.BodyPublishers.ofString("name=test&role=read&scope=domain:" + tenant.domain()))
                .build();
        HttpClient client = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_2)
                .proxy(HttpClient.Builder.NO_PROXY)
                .build();
        // The first would upgrade the connection, and the second use it.
        new Reply(client.send(request, HttpResponse.BodyHandlers.ofString())).expect(201);
        new Reply(client.send(request, HttpResponse.BodyHandlers.ofString())).expect(201);
    }

    @Test
    void aWriteThatWasHeldBackFailsOnceItsKeyIsRevoked() throws IOException {
        Caller key = admin.newKey("domain:" + tenant.domain(), "admin");
        String body = "user[first_name]=Late";
        try (Socket socket =
                new Socket("127.0.0.1", DEPLOYMENT.process(TOLERANCE).port())) {
            String head =
                    "PUT %s.xml HTTP/1.1\r\nHost: test\r\nAuthorization: Bearer %s\r\nContent-Length: %d\r\nConnection: close\r\n\r\n";
            socket.getOutputStream()
                    .write(head.formatted(ann, key.key(), body.length()).getBytes(UTF_8));
            key.api("GET", "/keys/self").expect(200);
            admin.api("DELETE", "/keys/" + key.id()).expect(204);
            socket.getOutputStream().write(body.getBytes(UTF_8));
            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("HTTP/1.1 401");
        }
    }

    @Test
    void aKeyCannotMakeSeeOrRevokeAWiderOne() {
        Caller wide = admin.newKey("account:" + tenant.accountId(), "admin");
        Caller narrow = wide.newKey("domain:" + tenant.domain(), "admin");
        Caller writer = narrow.newKey("mailbox:" + tenant.ann(), "write");
        for (String scope : List.of(
                "provider",
                "account:" + tenant.accountId(),
                "domain:" + Tenant.create(admin).domain())) {
            narrow.api("POST", "/keys", Map.of("name", "x", "scope", scope, "role", "read"))
                    .expect(403);
        }
        writer.api("POST", "/keys", Map.of("name", "x", "scope", "mailbox:" + tenant.ann(), "role", "read"))
                .expect(403);
        narrow.api("DELETE", "/keys/" + wide.id()).expect(403);
        assertThat(narrow.api("GET", "/keys").json().findValuesAsText("id"))
                .containsExactlyInAnyOrder(narrow.id(), writer.id());
    }

    @Test
    void theListPages() {
        Caller owner = admin.newKey("domain:" + tenant.domain(), "admin");
        Caller second = owner.newKey("domain:" + tenant.domain(), "read");
        JsonNode first = owner.api("GET", "/keys?limit=1").json();
        JsonNode last = owner.api(
                        "GET", "/keys?limit=1&after=" + first.path("next").asText())
                .json();
        assertThat(List.of(first.findValue("id").asText(), last.findValue("id").asText()))
                .containsExactlyInAnyOrder(owner.id(), second.id());
        assertThat(last.required("next").isNull()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"scope,everything", "scope,group:GROUP", "role,owner", "name,''"})
    void anInvalidValueIsNamed(String field, String value) {
        Map<String, String> key = new HashMap<>(Map.of("name", "x", "scope", "provider", "role", "read"));
        key.put(field, value.replace("GROUP", "" + tenant.groupId()));
        assertThat(admin.api("POST", "/keys", key)
                        .expect(400)
                        .json()
                        .path("detail")
                        .asText())
                .contains(field);
    }

    @Test
    void secretsAndPasswordsAreInNoTableTopicOrLog() throws SQLException {
        Caller key = admin.newKey("domain:" + tenant.domain(), "admin");
        String password = Tenant.unique();
        Reply made = key.mailprotector(
                        "POST", domain + "/users.xml", Caller.xml("user", Map.of("name", "eve", "password", password)))
                .expect(201);
        events(Topics.DIRECTORY, made);
        assertThat(DEPLOYMENT.topic(Topics.DIRECTORY).latest().toString()
                        + DEPLOYMENT.process(TOLERANCE).log())
                .doesNotContain(key.secret(), admin.secret(), password, "$2b$");
        try (Connection database = DEPLOYMENT.database(TOLERANCE).connect();
                ResultSet all = database.createStatement()
                        .executeQuery(
                                "select (select string_agg(k::text, '') from api_key k) || (select string_agg(m::text, '') from mailbox m)")) {
            all.next();
            assertThat(all.getString(1)).contains(key.id(), "$2b$10$").doesNotContain(key.secret(), password);
        }
    }

    @Test
    void aKeyOverItsRateIsToldWhenToComeBack() {
        try (Running strict = DEPLOYMENT
                .replica(TOLERANCE, Map.of("SLUICE_LIMITS_REQUESTS_PER_SECOND", "1"))
                .start()) {
            Caller key = admin.newKey("domain:" + tenant.domain(), "read").at(strict.url());
            Reply refused = Eventually.patiently()
                    .until(() -> key.mailprotector("GET", ann + ".xml"), reply -> reply.status() == 429);
            assertThat(refused.header("Retry-After")).isEqualTo("1");
            assertThat(refused.xml("error")).contains("1 requests a second");
            admin.at(strict.url()).mailprotector("GET", ann + ".xml").expect(200);
        }
    }
}
