package dev.sluice.testkit;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;

/** An edge node's HTTP API. */
public record Edge(String url, String token) {
    public JsonNode decide(Map<String, ?> mail) {
        Map<String, String> headers = Map.of("Authorization", "Bearer " + token, "Content-Type", Http.JSON);
        return Http.send("POST", url + "/v1/decisions", mail, headers)
                .expect(200)
                .json();
    }

    /** The verdict and its rule, as in {@code spam block_entry}. */
    public String outcome(Map<String, ?> mail) {
        JsonNode decision = decide(mail);
        return decision.path("verdict").asText() + " "
                + decision.at("/reason/rule").asText();
    }

    public Reply policy(String recipient) {
        return Http.send(
                "GET",
                url + "/v1/policies/" + Http.encode(recipient),
                null,
                Map.of("Authorization", "Bearer " + token));
    }
}
