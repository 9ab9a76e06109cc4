package dev.sluice.launcher.demo;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sluice.launcher.process.LaunchFailure;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Changes one setting through each API, and shows the verdict on one message after each. */
public final class Demo {
    public static final String RECIPIENT = "ann@example.com";

    private static final String SENDER = "news@shop.example";
    private static final double SCORE = 4.0;
    private static final String DIRECTORY = """
            account,address,group,aliasOf
            12345678,example.com,,
            12345678,ann@example.com,Sales,
            12345678,bob@example.com,,
            12345678,info@example.com,,ann@example.com
            12345678,carla@example.com,Sales,
            12345678,dev@example.com,Support,
            12345678,example.org,,example.com
            23456789,hello@bakery.example,,
            23456789,orders@bakery.example,,
            """;
    private static final String ENTRIES = """
            kind,pattern,note,expiresAt,enforced
            block,*.invoices-due.example,Fake invoices,,true
            block,203.0.113.0/24,Bulk sender,2099-01-01,
            block,*casino*,,,
            allow,bank.example,Statements,,
            allow,orders@supplier.example,Was caught twice,,
            """;
    private static final String BLOCK_ENTRY = "/v1/customers/12345678/domains/example.com/spam/blacklist/@shop.example";
    private static final String ALLOW_ENTRY = "email=" + RECIPIENT + "&emailmask=" + SENDER;
    private static final String FORM = "application/x-www-form-urlencoded";
    private static final ObjectMapper JSON = new ObjectMapper();

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final String gateway;
    private final String key;
    private final String edge;
    private final String edgeToken;

    public Demo(String gateway, String key, String edge, String edgeToken) {
        this.gateway = gateway;
        this.key = key;
        this.edge = edge;
        this.edgeToken = edgeToken;
    }

    public void run() {
        call("POST", "/api/v1/directory/import", "text/csv", DIRECTORY);
        call("POST", "/api/v1/lists/domain:example.com/import", "text/csv", ENTRIES);
        String domain = idIn("/domains.xml?filter_field=name&filter_value=example.com");
        String user = "/users/" + idIn("/domains/" + domain + "/users.xml?filter_field=name&filter_value=ann");

        // Takes back what an earlier run of the demo set.
        awaitLive(call("POST", "/3.0/spamassassin/removeAddressWhiteList", FORM, ALLOW_ENTRY));
        awaitLive(call("PUT", BLOCK_ENTRY.replace("/@shop.example", ""), FORM, "removeList=@shop.example"));
        setTolerance(user, 220, 280);
        System.out.printf("%nA message from %s to %s scores %.1f points.%n", SENDER, RECIPIENT, SCORE);
        showVerdict();

        System.out.printf("%n1. Mailprotector's API: lower Ann's tolerance to 150-250 (3 to 5 points)%n");
        System.out.println("   PUT " + user + "/spam_tolerance.xml");
        setTolerance(user, 150, 250);
        showVerdict();

        System.out.printf("%n2. Rackspace's API: block shop.example for the whole domain%n   POST %s%n", BLOCK_ENTRY);
        awaitLive(call("POST", BLOCK_ENTRY, FORM, ""));
        showVerdict();

        System.out.printf("%n3. TorneAPI: Ann allows that one sender%n");
        System.out.println("   POST /3.0/spamassassin/setAddressWhitelist  " + ALLOW_ENTRY);
        awaitLive(call("POST", "/3.0/spamassassin/setAddressWhitelist", FORM, ALLOW_ENTRY));
        showVerdict();
    }

    private void setTolerance(String user, int min, int max) {
        awaitLive(call("PUT", user + "/spam_tolerance.xml", "application/xml", """
                <spam_tolerance>
                  <possible_spam_min_score>%d</possible_spam_min_score>
                  <possible_spam_max_score>%d</possible_spam_max_score>
                </spam_tolerance>""".formatted(min, max)));
    }

    private String idIn(String collection) {
        Matcher id = Pattern.compile("<id[^>]*>(\\d+)</id>")
                .matcher(call("GET", collection, FORM, "").body());
        if (!id.find()) {
            throw new LaunchFailure(collection + " lists nothing");
        }
        return id.group(1);
    }

    private void awaitLive(HttpResponse<String> write) {
        write.headers().firstValue("X-Sluice-Change").ifPresent(change -> {
            JsonNode status = json(call("GET", "/api/v1/changes/" + change + "?wait=30", FORM, ""));
            if (!status.path("live").asBoolean()) {
                throw new LaunchFailure("the change " + change + " did not reach the edge node in 30 seconds");
            }
        });
    }

    private void showVerdict() {
        ObjectNode mail = JSON.createObjectNode()
                .put("recipient", RECIPIENT)
                .put("sender", SENDER)
                .put("score", SCORE);
        JsonNode decision = json(send("POST", edge + "/v1/decisions", edgeToken, "application/json", mail.toString()));
        String[] why = Arrays.stream(new String[] {"rule", "pattern", "scope"})
                .map(field -> decision.path("reason").path(field).asText(""))
                .filter(text -> !text.isEmpty())
                .toArray(String[]::new);
        System.out.printf(
                "   => %s, %s (%s)%n",
                decision.path("verdict").asText(), decision.at("/action/type").asText(), String.join(", ", why));
    }

    private HttpResponse<String> call(String method, String path, String type, String body) {
        return send(method, gateway + path, key, type, body);
    }

    private HttpResponse<String> send(String method, String url, String token, String type, String body) {
        HttpRequest request = HttpRequest.newBuilder(URI.create(url))
                .timeout(Duration.ofSeconds(60))
                .headers("Authorization", "Bearer " + token, "Content-Type", type)
                .method(method, BodyPublishers.ofString(body))
                .build();
        try {
            HttpResponse<String> answer = http.send(request, BodyHandlers.ofString());
            if (answer.statusCode() >= 300) {
                throw new LaunchFailure(
                        "%s %s answered %d: %s".formatted(method, url, answer.statusCode(), answer.body()));
            }
            return answer;
        } catch (IOException e) {
            throw new LaunchFailure("%s %s failed: %s".formatted(method, url, e), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new LaunchFailure("interrupted", e);
        }
    }

    private static JsonNode json(HttpResponse<String> answer) {
        try {
            return JSON.readTree(answer.body());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
