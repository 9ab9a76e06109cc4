package dev.sluice.command.api;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.net.http.HttpClient;
import java.time.Duration;
import sluice.client.ApiClient;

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
