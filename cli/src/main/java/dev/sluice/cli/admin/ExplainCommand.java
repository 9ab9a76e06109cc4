package dev.sluice.cli.admin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.cli.api.Connection;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code sluice explain}: prints the answer of {@code POST /api/v1/explain} as text. */
@Command(name = "explain", description = "Say why a message gets its verdict, step by step.", footer = Connection.HELP)
public final class ExplainCommand implements Callable<Integer> {
    private final Map<String, Object> mail = new HashMap<>();

    @Mixin
    private Connection connection = new Connection();

    @Option(names = "--to", required = true, paramLabel = "ADDRESS", description = "The recipient.")
    void recipient(String value) {
        mail.put("recipient", value);
    }

    @Option(
            names = {"--from", "--sender"},
            paramLabel = "ADDRESS",
            description = "The envelope sender.")
    void sender(String value) {
        mail.put("sender", value);
    }

    @Option(names = "--header-from", paramLabel = "TEXT", description = "The From header.")
    void headerFrom(String value) {
        mail.put("headerFrom", value);
    }

    @Option(names = "--client-ip", paramLabel = "IP", description = "The sending server.")
    void clientIp(String value) {
        mail.put("clientIp", value);
    }

    @Option(names = "--score", paramLabel = "POINTS", description = "The scanner's score.")
    void score(BigDecimal value) {
        mail.put("score", value);
    }

    @Option(names = "--spf", paramLabel = "RESULT", description = "Such as pass or fail.")
    void spf(String value) {
        mail.put("spf", value);
    }

    @Option(names = "--dmarc", paramLabel = "RESULT", description = "Such as pass or fail.")
    void dmarc(String value) {
        mail.put("dmarc", value);
    }

    @Override
    public Integer call() throws IOException {
        JsonNode answer =
                connection.open().json("POST", "/api/v1/explain", mail).json();
        System.out.printf("%s%n%n", answer.path("summary").asText());
        int number = 0;
        for (JsonNode step : answer.path("trace")) {
            System.out.printf("%d. %s%n", ++number, step.path("text").asText());
            for (JsonNode entry : step.path("entries")) {
                System.out.printf(
                        "   %-8s %s %s of %s, through %s. %s%n",
                        Stream.of("outcome", "kind", "spelling", "scope", "source", "why")
                                .map(field -> entry.path(field).asText())
                                .toArray());
            }
        }
        return 0;
    }
}
