package dev.sluice.kit.request;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.sluice.kit.error.Refusal;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Reads a JSON object into fields. Numbers keep the digits that were sent. */
final class JsonBody {
    private static final JsonFactory FACTORY = new JsonFactory();
    private static final int LONGEST_NAME = 300;

    private final JsonParser parser;
    private final int nesting;
    private final Fields fields = new Fields();

    private JsonBody(JsonParser parser, int nesting) {
        this.parser = parser;
        this.nesting = nesting;
    }

    static Fields read(String text, int nesting) {
        try (JsonParser parser = FACTORY.createParser(text)) {
            JsonToken first = parser.nextToken();
            JsonBody body = new JsonBody(parser, nesting);
            if (first != null) {
                body.value("", 1);
            }
            // PHP encodes an empty set of parameters as [].
            boolean emptyArray =
                    first == JsonToken.START_ARRAY && body.fields.names().isEmpty();
            if ((first != JsonToken.START_OBJECT && !emptyArray) || parser.nextToken() != null) {
                throw Refusal.malformed("The body must be one JSON object.");
            }
            return body.fields;
        } catch (JsonProcessingException e) {
            // The parser's own message quotes the body, which may hold a password.
            JsonLocation at = requireNonNullElse(e.getLocation(), JsonLocation.NA);
            throw Refusal.malformed(
                    "The JSON does not parse at line %d, column %d.".formatted(at.getLineNr(), at.getColumnNr()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void value(String name, int depth) throws IOException {
        JsonToken token = parser.currentToken();
        if (token.isScalarValue()) {
            fields.add(name, token == JsonToken.VALUE_NULL ? "" : parser.getText());
            return;
        }
        if (depth > nesting) {
            throw Refusal.malformed("The JSON is nested deeper than the limit of %d.".formatted(nesting));
        }
        while (!parser.nextToken().isStructEnd()) {
            String inner = name;
            if (token == JsonToken.START_OBJECT) {
                inner = nested(name, parser.currentName());
                parser.nextToken();
            }
            value(inner, depth + 1);
        }
    }

    /** Bounded, since every field below a long name would hold a copy of it. */
    static String nested(String outer, String name) {
        if (outer.length() + name.length() > LONGEST_NAME) {
            throw Refusal.malformed(
                    "A field's name is longer than the limit of %d characters.".formatted(LONGEST_NAME));
        }
        return outer.isEmpty() ? name : outer + "." + name;
    }
}
