package dev.sluice.launcher.demo;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sluice.events.message.DecisionRecord;
import dev.sluice.events.scope.Place;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.process.LaunchFailure;
import dev.sluice.launcher.process.Processes;
import dev.sluice.launcher.servers.Broker;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Changes one setting through each API, shows the verdict on one message after each, and then tries the message log. */
public final class Demo {
    public static final String RECIPIENT = "ann@example.com";

    private static final String SENDER = "news@shop.example";
    private static final double SCORE = 4.0;
    private static final long ACCOUNT = 12_345_678;
    private static final String PREVIEW =
            "{\"scope\":\"domain:example.com\",\"add\":[{\"kind\":\"block\",\"pattern\":\"*.deals.example\"}]}";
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

    public void run(Broker broker, Optional<DemoMailServer> mailServer) {
        call("POST", "/api/v1/directory/import", "text/csv", DIRECTORY);
        call("POST", "/api/v1/lists/domain:example.com/import", "text/csv", ENTRIES);
        String domain = idIn("/domains.xml?filter_field=name&filter_value=example.com");
        String user = "/users/" + idIn("/domains/" + domain + "/users.xml?filter_field=name&filter_value=ann");

        // Takes back what an earlier run of the demo set.
        awaitLive(call("POST", "/3.0/spamassassin/removeAddressWhiteList", FORM, ALLOW_ENTRY));
        awaitLive(call("PUT", BLOCK_ENTRY.replace("/@shop.example", ""), FORM, "removeList=@shop.example"));
        setTolerance(user, 220, 280);
        List<MadeUpMail.Message> mail = MadeUpMail.until(Instant.now());
        fillLog(broker, Long.parseLong(domain), mail);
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

        showLog(mail);
        mailServer.ifPresent(this::showQuarantine);

        String password = UUID.randomUUID().toString().substring(0, 13);
        call("PUT", user + ".xml", FORM, "password=" + password);
        System.out.printf(
                "%nTo see the console as Ann does, sign in as %s with the password %s%n", RECIPIENT, password);
    }

    /** The edge node decides each message as a trial, since it would record a real one with today's date. */
    private void fillLog(Broker broker, long domain, List<MadeUpMail.Message> mail) {
        Map<String, JsonNode> policies = new HashMap<>();
        Map<String, Place> places = new HashMap<>();
        List<Map.Entry<String, String>> records = new ArrayList<>();
        for (MadeUpMail.Message message : mail) {
            String mailbox = policies.computeIfAbsent(
                            message.recipient(),
                            recipient -> json(send("GET", edge + "/v1/policies/" + recipient, edgeToken, FORM, "")))
                    .path("recipient")
                    .asText();
            ObjectNode asked = JSON.createObjectNode()
                    .put("recipient", message.recipient())
                    .put("sender", message.sender())
                    .put("headerFrom", message.headerFrom())
                    .put("clientIp", message.client())
                    .put("score", message.score());
            DecisionRecord record = message.record(
                    mailbox, places.computeIfAbsent(mailbox, unused -> placeOf(mailbox, domain)), decide(asked));
            records.add(Map.entry(record.key(), Json.write(record)));
        }
        broker.send(Topics.DECISIONS, records);
    }

    private Place placeOf(String mailbox, long domain) {
        String users = "/domains/%d/users.xml?filter_field=name&filter_value=%s"
                .formatted(domain, mailbox.substring(0, mailbox.indexOf('@')));
        Matcher group = Pattern.compile("<user_group_id[^>]*>(\\d+)<")
                .matcher(call("GET", users, FORM, "").body());
        return new Place(
                ACCOUNT, domain, group.find() ? Long.valueOf(group.group(1)) : null, Long.valueOf(idIn(users)));
    }

    private void showLog(List<MadeUpMail.Message> mail) {
        String search = "/api/v1/messages?scope=domain:example.com&search=";
        String newest = search + mail.get(mail.size() - 1).queueId();
        if (!Processes.await(
                Duration.ofSeconds(30),
                () -> json(call("GET", newest, FORM, "")).path("messages").has(0))) {
            throw new LaunchFailure("the made-up mail did not reach the message log in 30 seconds");
        }
        System.out.printf("%nThe message log has two weeks of made-up mail to example.com.%n");

        System.out.printf("%n4. What would blocking a sender have done?%n   POST /api/v1/preview %s%n", PREVIEW);
        JsonNode preview = json(call("POST", "/api/v1/preview", "application/json", PREVIEW));
        System.out.printf(
                "   It would have moved %d of %d messages.%n",
                preview.path("changed").asInt(), preview.path("examined").asInt());

        String invoices = search + "invoice&verdict=spam&limit=1";
        System.out.printf("%n5. Where is that invoice?%n   GET %s%n", invoices);
        for (JsonNode found : json(call("GET", invoices, FORM, "")).path("messages")) {
            System.out.printf(
                    "   \"%s\", from %s to %s at %s%n   was %s%n",
                    found.path("subject").asText(),
                    found.path("sender").asText(),
                    found.path("mailbox").asText(),
                    found.path("time").asText(),
                    describe(found));
        }
    }

    private void showQuarantine(DemoMailServer mailServer) {
        String scope = "domain:bakery.example";
        awaitLive(call(
                "POST",
                "/api/v1/lists/" + scope + "/edit",
                FORM,
                "kind=block&text=mill.example,prizes.example&replaceOpposite=true"));
        awaitLive(call("PUT", "/api/v1/quarantine-rules/" + scope, FORM, "spam=true"));
        System.out.printf("%n6. bakery.example holds its spam, and has blocked its flour mill by mistake.%n");
        mailServer.send(
                "win@prizes.example",
                "hello@bakery.example",
                "From: Prizes <win@prizes.example>\nSubject: You have won\nContent-Type: text/html\n\n<h1>You have won!</h1><a href=\"https://prizes.example/claim\">Sign in to your bank</a>\n");
        System.out.println(
                "   The filter answers "
                        + mailServer.send(
                                "sales@mill.example",
                                "orders@bakery.example",
                                "From: The mill <sales@mill.example>\nSubject: Your flour is on its way\n\nIt comes on Tuesday.\n"));
        awaitLive(call(
                "POST", "/api/v1/lists/" + scope + "/edit", FORM, "kind=allow&text=mill.example&replaceOpposite=true"));
        String nowClean = "/api/v1/quarantine/now-clean?scope=" + scope;
        System.out.printf("%n7. Allow the mill, and release what that block had stopped.%n   GET %s%n", nowClean);
        if (!Processes.await(
                Duration.ofSeconds(30),
                () -> json(call("GET", nowClean, FORM, "")).path("items").has(0))) {
            throw new LaunchFailure("the held message did not reach the quarantine in 30 seconds");
        }
        String release = "/api/v1/quarantine/%s/release?wait=20"
                .formatted(
                        json(call("GET", nowClean, FORM, "")).at("/items/0/id").asText());
        System.out.println("   POST " + release);
        System.out.println(
                "   => " + json(call("POST", release, FORM, "")).path("state").asText());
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
        System.out.printf("   => %s%n", describe(decide(mail)));
    }

    private JsonNode decide(ObjectNode mail) {
        return json(send("POST", edge + "/v1/decisions", edgeToken, "application/json", mail.toString()));
    }

    private static String describe(JsonNode decision) {
        String[] why = Arrays.stream(new String[] {"rule", "pattern", "scope"})
                .map(field -> decision.path("reason").path(field).asText(""))
                .filter(text -> !text.isEmpty())
                .toArray(String[]::new);
        return String.format(
                "%s, %s (%s)",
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
