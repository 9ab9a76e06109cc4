package dev.sluice.mailhost;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.engine.Decision;
import dev.sluice.engine.Mail;
import dev.sluice.engine.PolicyReport;
import dev.sluice.engine.Rule;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.AddressText;
import dev.sluice.events.topic.Json;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Optional;
import picocli.CommandLine.Option;

/** A running node's HTTP API. The token comes from the environment, where other users of the machine cannot see it. */
public final class EdgeClient {
    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    @Option(
            names = "--edge",
            paramLabel = "URL",
            defaultValue = "${env:SLUICE_EDGE_URL:-http://127.0.0.1:8081}",
            description = "The node to ask, with the token in SLUICE_EDGE_TOKEN (${DEFAULT-VALUE}).")
    private String url = "";

    /** Empty for a domain that is not hosted. */
    public Optional<PolicyReport> policy(String recipient) throws IOException {
        HttpResponse<String> response = send(
                request("/v1/policies/" + URLEncoder.encode(recipient, UTF_8).replace("+", "%20")));
        return isNotHosted(response) ? Optional.empty() : Optional.of(read(response, PolicyReport.class));
    }

    public Decision decide(Mail mail) throws IOException {
        return read(
                send(request("/v1/decisions").POST(HttpRequest.BodyPublishers.ofString(Json.write(mail)))),
                Decision.class);
    }

    /** Gives the node's answer. */
    public JsonNode feedback(String recipient, String is, boolean byOwner, byte[] message) throws IOException {
        return read(
                send(request("/v1/feedback?is=%s&byOwner=%b&recipient=%s"
                                .formatted(is, byOwner, URLEncoder.encode(recipient, UTF_8)))
                        .timeout(Duration.ofMinutes(3))
                        .POST(HttpRequest.BodyPublishers.ofByteArray(message))),
                JsonNode.class);
    }

    /** Fails now if the token or the URL would fail every request. */
    public void requireSettings() {
        request("/");
    }

    /** Any other 404 means that the URL does not lead to a node. */
    private static boolean isNotHosted(HttpResponse<String> response) {
        return response.statusCode() == 404
                && response.headers().firstValue("Content-Type").orElse("").equals("application/problem+json")
                && Json.read(response.body(), JsonNode.class)
                        .path("code")
                        .asText()
                        .equals(Rule.UNKNOWN_RECIPIENT.spelling());
    }

    private HttpRequest.Builder request(String path) {
        String token = System.getenv().getOrDefault("SLUICE_EDGE_TOKEN", "").strip();
        if (!token.matches("[ -~]+")) {
            throw new InvalidValue("set SLUICE_EDGE_TOKEN to the edge node's token");
        }
        try {
            return HttpRequest.newBuilder(URI.create(url.replaceFirst("/$", "") + path))
                    .timeout(Duration.ofSeconds(30))
                    .header("Authorization", "Bearer " + token);
        } catch (IllegalArgumentException e) {
            throw new InvalidValue("--edge must be a URL such as http://127.0.0.1:8081, not " + AddressText.shown(url));
        }
    }

    private HttpResponse<String> send(HttpRequest.Builder request) throws IOException {
        try {
            return client.send(request.build(), HttpResponse.BodyHandlers.ofString(UTF_8));
        } catch (IOException e) {
            throw new IOException("no edge node answers at %s; start one, or name it with --edge".formatted(url), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("interrupted", e);
        }
    }

    private <T> T read(HttpResponse<String> response, Class<T> type) throws IOException {
        if (response.statusCode() != 200) {
            throw new IOException(
                    "%s answered %d: %s".formatted(url, response.statusCode(), Typed.shortened(response.body())));
        }
        return Json.read(response.body(), type);
    }
}
