package dev.sluice.edge.quarantine;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.edge.settings.BadSetting;
import dev.sluice.edge.settings.DataFolder;
import dev.sluice.edge.settings.EdgeSettings;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.topic.Json;
import dev.sluice.mail.quarantine.Errand;
import jakarta.inject.Singleton;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** The node's calls to the quarantine's service, through the gateway. The node starts every connection. */
@Singleton
public final class QuarantineLink {
    private static final Duration LONGEST_CALL = Duration.ofSeconds(100);
    private static final int SHORTEST_TOKEN = 16;

    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Duration.ofSeconds(5))
            .build();
    private final String url;
    private final String token;
    private final String node;

    /** The service answered, and asking again would not help. */
    static final class Refused extends IOException {
        Refused(String message) {
            super(message);
        }
    }

    QuarantineLink(
            EdgeSettings edge,
            DataFolder folder,
            @ConfigProperty(name = "sluice.quarantine.token") Optional<String> token) {
        this.url = edge.quarantine().url().orElse("").strip().replaceFirst("/+$", "");
        if (!url.matches("https?://[^\\s/]+\\S*")) {
            throw new BadSetting(
                    "SLUICE_EDGE_QUARANTINE_URL must be the gateway's URL, such as https://sluice.example.com, or off");
        }
        this.token = token.map(String::strip)
                .filter(text -> text.length() >= SHORTEST_TOKEN)
                .orElseThrow(() -> new BadSetting(
                        "SLUICE_EDGE_QUARANTINE_URL is set, so set SLUICE_QUARANTINE_TOKEN to that of trace-service"));
        this.node = URLEncoder.encode(folder.nodeId(), UTF_8);
    }

    void handIn(Path file) throws IOException, InterruptedException {
        call("messages", BodyPublishers.ofFile(file), OutputStream.nullOutputStream());
    }

    /** With {@code wait}, it waits some seconds if there is no errand. */
    Errand.Batch poll(boolean wait) throws IOException, InterruptedException {
        ByteArrayOutputStream answer = new ByteArrayOutputStream();
        call(wait ? "long-poll" : "poll", BodyPublishers.noBody(), answer);
        try {
            return Json.read(answer.toByteArray(), Errand.Batch.class);
        } catch (InvalidValue e) {
            throw new IOException(url + " does not answer as Sluice does", e);
        }
    }

    /** The errand's message, in gzip. {@link Refused} if the errand is no longer this node's. */
    void fetch(UUID errand, OutputStream into) throws IOException, InterruptedException {
        call("errands/" + errand + "/message", BodyPublishers.noBody(), into);
    }

    void report(UUID errand, Errand.Result result) throws IOException, InterruptedException {
        call(
                "errands/" + errand + "/result",
                BodyPublishers.ofString(Json.write(result)),
                OutputStream.nullOutputStream());
    }

    public void report(Errand.Feedback feedback) throws IOException, InterruptedException {
        call("feedback", BodyPublishers.ofString(Json.write(feedback)), OutputStream.nullOutputStream());
    }

    private void call(String route, HttpRequest.BodyPublisher body, OutputStream answer)
            throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(
                        URI.create("%s%s/%s?node=%s".formatted(url, Errand.PATH, route, node)))
                .header("Authorization", "Bearer " + token)
                .POST(body)
                .build();
        CompletableFuture<HttpResponse<Void>> sent = client.sendAsync(
                request,
                HttpResponse.BodyHandlers.ofByteArrayConsumer(piece -> piece.ifPresent(bytes -> write(answer, bytes))));
        try {
            int status = sent.get(LONGEST_CALL.toSeconds(), TimeUnit.SECONDS).statusCode();
            String refusal = "%s answered %d%s"
                    .formatted(
                            url,
                            status,
                            status == 401 ? ": SLUICE_QUARANTINE_TOKEN must be that of trace-service" : "");
            if (status == 400 || status == 409 || status == 413) {
                throw new Refused(refusal);
            }
            if (status / 100 != 2) {
                throw new IOException(refusal);
            }
        } catch (ExecutionException | TimeoutException e) {
            throw new IOException(
                    "%s does not answer: %s".formatted(url, Objects.requireNonNullElse(e.getCause(), e)), e);
        } finally {
            sent.cancel(true);
        }
    }

    private static void write(OutputStream out, byte[] bytes) {
        try {
            out.write(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
