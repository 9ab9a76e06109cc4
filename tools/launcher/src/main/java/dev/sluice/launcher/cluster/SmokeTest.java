package dev.sluice.launcher.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.process.LaunchFailure;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;

/** Passes once Sluice's own health checks do: every service, PostgreSQL, Kafka and the edge nodes. It changes nothing. */
final class SmokeTest {
    /** A node checks its scanner and next hop once a minute, so a fault that has ended can show for that long. */
    private static final Duration PATIENCE = Duration.ofSeconds(90);

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final HttpRequest request;

    SmokeTest(Map<String, String> environment) {
        request = HttpRequest.newBuilder(
                        URI.create(environment.get(Component.PROJECTION.urlVariable()) + "/api/v1/health"))
                .header("Authorization", "Bearer " + environment.get("SLUICE_ADMIN_KEY"))
                .timeout(Duration.ofSeconds(30))
                .build();
    }

    void run() throws InterruptedException {
        Instant deadline = Instant.now().plus(PATIENCE);
        while (true) {
            try {
                System.out.print(healthyReport());
                return;
            } catch (IOException e) {
                if (Instant.now().isAfter(deadline)) {
                    throw new LaunchFailure("%s is not ok: %s".formatted(request.uri(), e), e);
                }
                Thread.sleep(2000);
            }
        }
    }

    private String healthyReport() throws IOException, InterruptedException {
        HttpResponse<String> answer = client.send(request, HttpResponse.BodyHandlers.ofString());
        if (answer.statusCode() != 200) {
            throw new IOException(answer.statusCode() + " " + answer.body());
        }
        JsonNode health = new ObjectMapper().readTree(answer.body());
        StringBuilder report = new StringBuilder("\n");
        for (JsonNode check : health.path("checks")) {
            report.append("%-9s %s: %s%n"
                    .formatted(
                            check.path("status").asText(),
                            check.path("name").asText(),
                            check.path("detail").asText()));
        }
        if (!health.path("status").asText().equals("ok")) {
            throw new IOException(report.toString());
        }
        return report.toString();
    }
}
