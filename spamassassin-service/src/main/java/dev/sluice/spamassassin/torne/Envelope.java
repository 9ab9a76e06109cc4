package dev.sluice.spamassassin.torne;

import dev.sluice.kit.change.Changed;
import dev.sluice.kit.http.Replies;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Wraps a result as TorneAPI's documentation shows it, or in the envelope that the vendor's own clients expect. */
@Singleton
public class Envelope {
    private final boolean always;

    /** The outcome of a call. */
    @RegisterForReflection
    record Errors(String code, String success, String faultstring) {}

    @RegisterForReflection
    record Endpoint(String name, String verb, List<String> request, List<String> misc) {}

    @RegisterForReflection
    record Whole(Map<String, Object> response, Errors errors) {}

    Envelope(@ConfigProperty(name = "sluice.always-envelope", defaultValue = "false") boolean always) {
        this.always = always;
    }

    public Response reply(Call call, String endpoint, String verb, Changed<?> outcome) {
        boolean wrapped = always || call.parameters().get("application").isPresent();
        Map<String, Object> response = new LinkedHashMap<>();
        if (wrapped) {
            response.put("endpoint", new Endpoint(endpoint, verb, List.of(), List.of()));
        }
        response.put(verb + "Response", outcome.result());
        return Replies.changed(
                Replies.json(200, wrapped ? new Whole(response, new Errors("200", "1", "")) : response),
                outcome.change());
    }
}
