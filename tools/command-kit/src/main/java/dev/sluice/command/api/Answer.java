package dev.sluice.command.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.topic.Json;
import java.net.http.HttpResponse;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the API answered. */
public record Answer(HttpResponse<String> response) {
    private static final Pattern XML_ERROR = Pattern.compile("<error>([^<]*)</error>");

    public int status() {
        return response.statusCode();
    }

    public String text() {
        return response.body();
    }

    /** A missing node if the body is not JSON. */
    public JsonNode json() {
        try {
            return Json.read(text(), JsonNode.class);
        } catch (InvalidValue notJson) {
            return MissingNode.getInstance();
        }
    }

    /** The id of the change that a write made, if it changed anything. */
    public Optional<String> change() {
        return response.headers().firstValue("X-Sluice-Change");
    }

    /** Why the request was refused, from whichever API's form of error. */
    String reason() {
        JsonNode body = json();
        Matcher xml = XML_ERROR.matcher(text());
        return Optional.ofNullable(body.path("detail").textValue())
                .or(() -> Optional.ofNullable(body.at("/errors/faultstring").textValue()))
                .or(() -> response.headers().firstValue("x-error-message"))
                .or(() -> xml.find() ? Optional.of(xml.group(1)) : Optional.empty())
                .orElse("%s answered with status %d".formatted(response.uri(), status()));
    }
}
