package dev.sluice.command.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.topic.Json;
import java.net.http.HttpHeaders;
import java.util.Optional;

/** What the API answered. */
public record Answer(int status, HttpHeaders headers, String text) {
    /** A missing node if the body is not JSON. */
    public JsonNode json() {
        try {
            return Json.read(text, JsonNode.class);
        } catch (InvalidValue notJson) {
            return MissingNode.getInstance();
        }
    }

    /** The id of the change that a write made, if it changed anything. */
    public Optional<String> change() {
        return headers.firstValue("X-Sluice-Change");
    }

    /** Why the request was refused. */
    String reason() {
        return json().path("detail").asText("the server answered with status " + status);
    }
}
