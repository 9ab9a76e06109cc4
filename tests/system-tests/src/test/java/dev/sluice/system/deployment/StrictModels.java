package dev.sluice.system.deployment;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;

/** Loads a resource into its Java model, and fails on a field that the model lacks. */
final class StrictModels {
    // The models keep an unknown field in a catch-all, which this mapper does not see.
    private static final ObjectMapper STRICT = new ObjectMapper()
            .setAnnotationIntrospector(new JacksonAnnotationIntrospector() {
                @Override
                public Boolean hasAnySetter(Annotated member) {
                    return false;
                }
            });

    private StrictModels() {}

    static <T> T load(JsonNode resource, Class<T> model) throws JsonProcessingException {
        return STRICT.treeToValue(resource, model);
    }
}
