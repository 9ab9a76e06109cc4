package dev.sluice.edge.scanner;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.edge.message.Bytes;
import dev.sluice.edge.net.HostPort;
import dev.sluice.edge.scanner.Checks.Result;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.topic.Json;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Asks Rspamd's normal worker for the score and the symbols. */
public final class Rspamd implements Scanner {
    /** Rspamd marks spam from 6, and 6 times this is just above the 5.6 at which the default tolerance does. */
    public static final BigDecimal SCALE = new BigDecimal("0.94");

    /**
     * With the thresholds out of reach, any action but "no action" was forced by a module. Greylisting and rate limits
     * make no sense after the queue, and the Sluice plugin would decide a second time.
     */
    private static final String SETTINGS = """
        {"actions":{"reject":1000000,"rewrite subject":999999,"add header":999998,"greylist":999997},\
        "symbols_disabled":["GREYLIST_CHECK","GREYLIST_SAVE","RATELIMIT_CHECK","RATELIMIT_UPDATE","SLUICE"]}""";

    private static final Set<String> DMARC_PASSES = Set.of("DMARC_POLICY_ALLOW", "DMARC_POLICY_ALLOW_WITH_FAILURES");
    private static final Set<String> DMARC_FAILURES =
            Set.of("DMARC_POLICY_REJECT", "DMARC_POLICY_QUARANTINE", "DMARC_POLICY_SOFTFAIL");

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final URI url;
    private final BigDecimal scale;
    private final Duration timeout;

    Rspamd(HostPort server, BigDecimal scale, Duration timeout) {
        this.url = URI.create("http://" + server + "/checkv2");
        this.scale = scale;
        this.timeout = timeout;
    }

    @Override
    public Scan scan(Path message, Arrival arrival, String mailbox) throws IOException {
        HttpRequest.Builder request = HttpRequest.newBuilder(url)
                .timeout(timeout)
                .header("Settings", SETTINGS)
                .POST(HttpRequest.BodyPublishers.ofFile(message));
        Map.of(
                        "From",
                        "<" + arrival.sender() + ">",
                        "Rcpt",
                        arrival.recipient(),
                        "Deliver-To",
                        mailbox,
                        "IP",
                        arrival.client(),
                        "Hostname",
                        arrival.clientName(),
                        "Helo",
                        arrival.helo(),
                        "Queue-Id",
                        arrival.queueId())
                .forEach((name, value) -> {
                    if (!value.isEmpty()) {
                        request.header(name, Bytes.escaped(value, 900));
                    }
                });
        try {
            HttpResponse<String> response = client.send(request.build(), HttpResponse.BodyHandlers.ofString(UTF_8));
            if (response.statusCode() != 200) {
                throw new IOException(
                        "status %d: %s".formatted(response.statusCode(), Typed.shortened(response.body())));
            }
            return read(Json.read(response.body(), JsonNode.class));
        } catch (IOException | InvalidValue e) {
            throw new IOException(
                    "Rspamd at %s: %s"
                            .formatted(url.getAuthority(), requireNonNullElse(e.getMessage(), "cannot connect")),
                    e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("interrupted", e);
        }
    }

    private Scan read(JsonNode answer) throws IOException {
        String action = answer.path("action").asText();
        if (!answer.path("score").isNumber() || action.isEmpty()) {
            throw new IOException("no score in " + Typed.shortened(answer.toString()));
        }
        if (action.equals("soft reject") || action.equals("greylist")) {
            throw new IOException("it asks to try again later");
        }
        List<String> symbols = answer.path("symbols").properties().stream()
                .map(Map.Entry::getKey)
                .sorted()
                .toList();
        Checks checks = new Checks(
                Result.of(symbols.contains("R_SPF_ALLOW"), symbols.contains("R_SPF_FAIL")),
                Result.of(
                        !Collections.disjoint(symbols, DMARC_PASSES), !Collections.disjoint(symbols, DMARC_FAILURES)));
        boolean forced = !action.equals("no action");
        // A forced action comes with its threshold for a score.
        BigDecimal score = forced
                ? null
                : answer.path("score").decimalValue().multiply(scale).setScale(3, RoundingMode.HALF_EVEN);
        return new Scan(score, symbols, checks, forced);
    }
}
