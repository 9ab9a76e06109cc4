package dev.sluice.spamassassin.torne;

import dev.sluice.kit.changes.ChangeHeader;
import dev.sluice.kit.changes.WriteResult;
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
public class TorneReplies {
    private final boolean always;

    /** The outcome of a call. */
    @RegisterForReflection
    record Errors(String code, String success, String faultstring) {}

    @RegisterForReflection
    record Endpoint(String name, String verb, List<String> request, List<String> misc) {}

    @RegisterForReflection
    record Wrapped(Map<String, Object> response, Errors errors) {}

    TorneReplies(@ConfigProperty(name = "sluice.always-envelope", defaultValue = "false") boolean always) {
        this.always = always;
    }

    public Response reply(TorneCall call, String endpoint, String verb, WriteResult<?> outcome) {
        boolean wrapped = always || call.parameters().get("application").isPresent();
        Map<String, Object> response = new LinkedHashMap<>();
        if (wrapped) {
            response.put("endpoint", new Endpoint(endpoint, verb, List.of(), List.of()));
        }
        response.put(verb + "Response", outcome.result());
        return ChangeHeader.on(
                Replies.json(200, wrapped ? new Wrapped(response, new Errors("200", "1", "")) : response),
                outcome.change());
    }
}
