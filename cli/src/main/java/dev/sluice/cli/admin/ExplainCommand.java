package dev.sluice.cli.admin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.topic.Json;
import dev.sluice.launcher.process.LaunchFailure;
import dev.sluice.launcher.up.DataFolder;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code sluice explain}: prints the answer of {@code POST /api/v1/explain} as text. */
@Command(
        name = "explain",
        description = "Say why a message gets its verdict, step by step.",
        footer = "%nTo ask another Sluice, set SLUICE_URL to its gateway and SLUICE_KEY to a key.")
public final class ExplainCommand implements Callable<Integer> {
    private final Map<String, Object> mail = new HashMap<>();

    @Option(names = "--data", paramLabel = "DIR", description = "The folder of the running Sluice (${DEFAULT-VALUE}).")
    private Path data = Path.of(".sluice");

    @Option(names = "--to", required = true, paramLabel = "ADDRESS", description = "The recipient.")
    void recipient(String value) {
        mail.put("recipient", value);
    }

    @Option(
            names = {"--from", "--sender"},
            paramLabel = "ADDRESS",
            description = "The envelope sender.")
    void sender(String value) {
        mail.put("sender", value);
    }

    @Option(names = "--header-from", paramLabel = "TEXT", description = "The From header.")
    void headerFrom(String value) {
        mail.put("headerFrom", value);
    }

    @Option(names = "--client-ip", paramLabel = "IP", description = "The sending server.")
    void clientIp(String value) {
        mail.put("clientIp", value);
    }

    @Option(names = "--score", paramLabel = "POINTS", description = "The scanner's score.")
    void score(BigDecimal value) {
        mail.put("score", value);
    }

    @Option(names = "--spf", paramLabel = "RESULT", description = "Such as pass or fail.")
    void spf(String value) {
        mail.put("spf", value);
    }

    @Option(names = "--dmarc", paramLabel = "RESULT", description = "Such as pass or fail.")
    void dmarc(String value) {
        mail.put("dmarc", value);
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        JsonNode answer = requestExplanation();
        System.out.printf("%s%n%n", answer.path("summary").asText());
        int number = 0;
        for (JsonNode step : answer.path("trace")) {
            System.out.printf("%d. %s%n", ++number, step.path("text").asText());
            for (JsonNode entry : step.path("entries")) {
                System.out.printf(
                        "   %-8s %s %s of %s, through %s. %s%n",
                        Stream.of("outcome", "kind", "spelling", "scope", "source", "why")
                                .map(field -> entry.path(field).asText())
                                .toArray());
            }
        }
        return 0;
    }

    private JsonNode requestExplanation() throws IOException, InterruptedException {
        String url = System.getenv("SLUICE_URL");
        String key = System.getenv().getOrDefault("SLUICE_KEY", "");
        if (url == null) {
            var running = new DataFolder(data).requireConnection();
            url = running.gateway();
            key = running.adminKey();
        }
        HttpResponse<String> reply;
        try {
            HttpRequest request = HttpRequest.newBuilder(URI.create(url.replaceFirst("/$", "") + "/api/v1/explain"))
                    .timeout(Duration.ofSeconds(30))
                    .headers("Authorization", "Bearer " + key.strip(), "Content-Type", "application/json")
                    .POST(HttpRequest.BodyPublishers.ofString(Json.write(mail)))
                    .build();
            reply = HttpClient.newBuilder()
                    .version(HttpClient.Version.HTTP_1_1)
                    .build()
                    .send(request, HttpResponse.BodyHandlers.ofString());
        } catch (IOException | IllegalArgumentException e) {
            throw new LaunchFailure("cannot ask %s: %s".formatted(url, e), e);
        }
        JsonNode body = Json.read(reply.body().startsWith("{") ? reply.body() : "{}", JsonNode.class);
        if (!body.has("summary")) {
            throw new LaunchFailure(body.path("detail").asText(url + " answered with status " + reply.statusCode()));
        }
        return body;
    }
}
