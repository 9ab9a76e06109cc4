package dev.sluice.system.upgrade;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;

/**
 * What a stored version answered, which later versions must answer too, whatever fields they add.
 *
 * @param key a key that it issued, for the domain
 * @param undoable a change that it made
 * @param reads by path, the bodies of GETs
 */
record Answers(String key, String undoable, List<Decided> decisions, Map<String, String> reads) {
    static final String FILE = "answers.json";

    /** One message and its decision. */
    record Decided(Map<String, Object> mail, JsonNode decision) {}
}
