package dev.sluice.command.api;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sluice.events.Typed;
import dev.sluice.events.settings.Preference;
import dev.sluice.events.topic.Json;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import sluice.client.ApiClient;
import sluice.client.ApiResponse;
import sluice.client.model.PreferencesEdit;

/** The generated client, set up for one Sluice. It keeps the last answer as that came, for {@code --json}. */
public final class Client extends ApiClient {
    private String lastAnswer = "{}";

    Client(String url, String key, Duration longestAnswer) {
        updateBaseUri(url);
        setHttpClientBuilder(
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(Duration.ofSeconds(10)));
        setReadTimeout(longestAnswer);
        setRequestInterceptor(request -> request.header("Authorization", "Bearer " + key));
    }

    /** The id of the change that a write made, if it changed anything. */
    public static Optional<String> changeOf(ApiResponse<?> write) {
        return write.getHeaders().getOrDefault("X-Sluice-Change", List.of()).stream()
                .findFirst();
    }

    /** Refuses a name that is no preference. */
    public static PreferencesEdit preferences(Map<String, String> byName) {
        Map<String, String> known = new HashMap<>();
        byName.forEach((name, value) -> known.put(
                Typed.choice("a preference", Preference.values(), name).spelling(), value));
        return Json.read(Json.write(known), PreferencesEdit.class);
    }

    public String lastAnswer() {
        return lastAnswer;
    }

    @Override
    public ObjectMapper getObjectMapper() {
        return new ObjectMapper(super.getObjectMapper()) {
            @Override
            public <T> T readValue(String answer, TypeReference<T> type) throws JsonProcessingException {
                lastAnswer = answer;
                return super.readValue(answer, type);
            }
        };
    }
}
