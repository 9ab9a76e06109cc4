package dev.sluice.command.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.command.terminal.CommandFailure;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Optional;
import sluice.client.ApiException;

/** Sluice's own API, through its gateway. Every call throws {@link Refused} unless it succeeds. */
public final class Api {
    /** Longer than the gateway's own limit, so that its answer is seen. */
    private static final Duration LONGEST_ANSWER = Duration.ofMinutes(3);

    private static final Duration LONGEST_RETRYING = Duration.ofMinutes(1);

    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Duration.ofSeconds(10))
            .build();
    private final String url;
    private final String key;

    /** A call of the generated client. */
    public interface Call<T> {
        T run() throws ApiException;
    }

    private interface Attempt<T> {
        T run() throws IOException, InterruptedException;
    }

    Api(String url, String key) {
        this.url = url.replaceFirst("/+$", "");
        this.key = key;
    }

    /** Text as one segment of a path, or one value of a query. */
    public static String encode(Object text) {
        return URLEncoder.encode(text.toString(), UTF_8).replace("+", "%20");
    }

    public String url() {
        return url;
    }

    /** The generated client. Files, whose bytes it would not keep, go through this class. */
    public Client typed() {
        return new Client(url, key, LONGEST_ANSWER);
    }

    public Answer get(String path) {
        return send("GET", path, "application/json", new byte[0]);
    }

    /** Makes a call of the generated client that is safe to repeat, and waits as {@link #send} does. */
    public <T> T patiently(Call<T> call) {
        return retrying(true, () -> {
            try {
                return call.run();
            } catch (ApiException e) {
                if (e.getCode() == 0) {
                    throw e.getCause() instanceof IOException failure ? failure : new IOException(e);
                }
                throw new Refused(new Answer(e.getCode(), e.getResponseHeaders(), e.getResponseBody()));
            }
        });
    }

    public Answer csv(String path, String csv) {
        return send("POST", path, "text/csv; charset=utf-8", csv.getBytes(UTF_8));
    }

    /** Waits and asks again when Sluice says that it is busy, and when to come back. */
    public Answer send(String method, String path, String type, byte[] body) {
        return retrying(!method.equals("POST") || path.contains("/import?") || path.endsWith("/import"), () -> {
            HttpRequest request = HttpRequest.newBuilder(URI.create(url + path))
                    .timeout(LONGEST_ANSWER)
                    .headers("Authorization", "Bearer " + key, "Content-Type", type, "Accept", "application/json")
                    .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
                    .build();
            HttpResponse<String> response = client.send(request, HttpResponse.BodyHandlers.ofString());
            Answer answer = new Answer(response.statusCode(), response.headers(), response.body());
            if (answer.status() / 100 != 2) {
                throw new Refused(answer);
            }
            return answer;
        });
    }

    private <T> T retrying(boolean repeatable, Attempt<T> attempt) {
        long giveUp = System.nanoTime() + LONGEST_RETRYING.toNanos();
        try {
            while (true) {
                try {
                    return attempt.run();
                } catch (Refused refused) {
                    Thread.sleep(pause(refused.answer(), repeatable)
                            .filter(wait -> giveUp - System.nanoTime() > wait.toNanos())
                            .orElseThrow(() -> refused)
                            .toMillis());
                }
            }
        } catch (IOException | IllegalArgumentException e) {
            throw new CommandFailure(
                    "cannot ask %s: %s".formatted(url, e instanceof ConnectException ? "nothing answers there" : e), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CommandFailure("interrupted while asking " + url, e);
        }
    }

    /** A 503 can follow a write that was made, so only a request that is safe to repeat is sent again after one. */
    private static Optional<Duration> pause(Answer answer, boolean repeatable) {
        return answer.headers()
                .firstValue("Retry-After")
                .filter(seconds -> seconds.matches("[0-9]{1,4}") && (answer.status() != 503 || repeatable))
                .map(seconds -> Duration.ofSeconds(Math.max(1, Long.parseLong(seconds))));
    }
}
