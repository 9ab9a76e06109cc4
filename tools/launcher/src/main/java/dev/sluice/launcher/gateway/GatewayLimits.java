package dev.sluice.launcher.gateway;

import dev.sluice.launcher.process.LaunchFailure;
import java.time.Duration;
import java.util.Map;

/**
 * What callers and services may take of the gateway. docs/launcher.md describes each.
 *
 * @param requestTime for a body to arrive, and again for its answer to be read
 * @param answerTime for a service to begin its answer, once it has the whole request
 */
public record GatewayLimits(int connections, Duration requestTime, Duration answerTime) {
    public static GatewayLimits from(Map<String, String> environment) {
        String connections = value(environment, "SLUICE_GATEWAY_CONNECTIONS", "512");
        if (!connections.matches("[1-9]\\d{0,5}")) {
            throw new LaunchFailure("SLUICE_GATEWAY_CONNECTIONS must be a number from 1, not " + connections);
        }
        return new GatewayLimits(
                Integer.parseInt(connections),
                duration(environment, "SLUICE_GATEWAY_REQUEST_TIME", "5m"),
                duration(environment, "SLUICE_GATEWAY_ANSWER_TIME", "2m"));
    }

    private static Duration duration(Map<String, String> environment, String name, String fallback) {
        String text = value(environment, name, fallback);
        if (!text.matches("[1-9]\\d{0,5}[smh]")) {
            throw new LaunchFailure("%s must be a duration such as 90s or 5m, not %s".formatted(name, text));
        }
        return Duration.parse("PT" + text);
    }

    private static String value(Map<String, String> environment, String name, String fallback) {
        String text = environment.getOrDefault(name, "").strip();
        return text.isEmpty() ? fallback : text;
    }
}
