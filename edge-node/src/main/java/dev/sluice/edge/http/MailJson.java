package dev.sluice.edge.http;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import dev.sluice.edge.log.MessageLabels;
import dev.sluice.engine.ForcedAction;
import dev.sluice.engine.Mail;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.AddressText;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the body of a decision request, with refusals that name the field. Unknown fields are ignored. */
final class MailJson {
    private static final int MAX_NESTING = 32;
    private static final int LONGEST_SCORE = 100;
    private static final List<String> FIELDS = List.of(
            "recipient", "sender", "headerFrom", "clientIp", "score", "spf", "dmarc", "deliveredTo", "forced", "virus");
    private static final List<String> LABELS = List.of("queueId", "messageId", "subject");
    private static final JsonFactory JSON = JsonFactory.builder()
            .streamReadConstraints(
                    StreamReadConstraints.builder().maxNestingDepth(MAX_NESTING).build())
            .build();

    private MailJson() {}

    static DecisionRequest read(byte[] body) {
        MessageLabels message = null;
        List<String> attachments = null;
        @Nullable String[] values = new String[FIELDS.size()];
        // Scanners pass on the bytes of spam's headers.
        // Decoding first replaces what is not UTF-8, where the parser would fail.
        boolean wide = body.length > 1 && (body[0] & 0xff) + (body[1] & 0xff) == 0xfe + 0xff;
        String text = new String(body, wide ? UTF_16 : UTF_8);
        try (JsonParser json = JSON.createParser(text.startsWith("\ufeff") ? text.substring(1) : text)) {
            if (json.nextToken() != JsonToken.START_OBJECT) {
                throw new InvalidValue("the body must be a JSON object such as {\"recipient\": \"ann@example.com\"}");
            }
            for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
                JsonToken token = json.nextToken();
                int field = FIELDS.indexOf(name);
                if (name.equals("message") && token == JsonToken.START_OBJECT) {
                    message = labels(json);
                } else if (name.equals("attachments") && token != JsonToken.VALUE_NULL) {
                    attachments = names(json);
                } else if (field < 0) {
                    json.skipChildren();
                } else if (token.isStructStart()) {
                    throw new InvalidValue(name + " must be a single value, not an array or an object");
                } else {
                    values[field] = json.getValueAsString();
                }
            }
            if (json.nextToken() != null) {
                throw new InvalidValue("the body must be one JSON object, with nothing after it");
            }
        } catch (StreamConstraintsException e) {
            throw new InvalidValue("the JSON is nested deeper than the limit of %d, or has an overlong name or number"
                    .formatted(MAX_NESTING));
        } catch (IOException e) {
            throw new InvalidValue("the body is not JSON: "
                    + (e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.getMessage()));
        }
        return new DecisionRequest(
                new Mail(
                        requireAddress(values[0]),
                        values[1],
                        values[2],
                        values[3],
                        score(values[4]),
                        values[5],
                        values[6],
                        values[7],
                        forced(values[8]),
                        values[9],
                        attachments),
                message);
    }

    /** A value of another kind is left out, since mail must not fail for what is only recorded. */
    private static MessageLabels labels(JsonParser json) throws IOException {
        @Nullable String[] values = new String[LABELS.size()];
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            if (json.nextToken().isScalarValue() && LABELS.contains(name)) {
                values[LABELS.indexOf(name)] = json.getValueAsString();
            }
            json.skipChildren();
        }
        return new MessageLabels(values[0], values[1], values[2]);
    }

    private static List<String> names(JsonParser json) throws IOException {
        List<String> names = new ArrayList<>();
        boolean array = json.currentToken() == JsonToken.START_ARRAY;
        while (array && json.nextToken() == JsonToken.VALUE_STRING) {
            names.add(json.getText());
        }
        if (json.currentToken() != JsonToken.END_ARRAY) {
            throw new InvalidValue("attachments must be an array of names, such as [\"a.exe\"]");
        }
        return names;
    }

    /** A bare {@code postmaster} is the one recipient that SMTP allows without a domain. */
    static String requireAddress(@Nullable String recipient) {
        if (recipient == null || !(recipient.contains("@") || recipient.equalsIgnoreCase("postmaster"))) {
            throw new InvalidValue("recipient must be the address that the message is for, such as ann@example.com");
        }
        return recipient;
    }

    private static @Nullable ForcedAction forced(@Nullable String text) {
        return text == null
                ? null
                : Stream.of(ForcedAction.values())
                        .filter(action -> action.spelling().equals(text))
                        .findFirst()
                        .orElseThrow(() -> new InvalidValue(
                                "forced must be reject or add_header, not " + AddressText.shown(text)));
    }

    private static @Nullable BigDecimal score(@Nullable String text) {
        if (text == null) {
            return null;
        }
        try {
            if (text.length() <= LONGEST_SCORE) {
                return new BigDecimal(Typed.strip(text));
            }
            throw new InvalidValue("score is longer than the limit of %d characters".formatted(LONGEST_SCORE));
        } catch (NumberFormatException e) {
            throw new InvalidValue("score must be a number of points such as 4.9, not " + AddressText.shown(text));
        }
    }
}
