package dev.sluice.edge.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.edge.Records;
import dev.sluice.engine.Mail;
import dev.sluice.engine.View;
import dev.sluice.events.InvalidValue;
import dev.sluice.testkit.fuzz.Fuzzer;
import java.io.IOException;
import java.time.Instant;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The body of a decision request. */
@Tag("slow")
public class DecisionFuzzTest {

    @Test
    void aBodyIsRefusedOrGetsADecision() throws IOException {
        Fuzzer.run(
                DecisionFuzzTest.class,
                "{\"recipient\":\"ann@example.com\",\"sender\":null,\"score\":4.9e1,\"spf\":\"pass\",\"x\":[{}]}",
                "{\"recipient\":\"ann@example.com\",\"score\":\"-1.5\",\"message\":{\"subject\":\"a\",\"queueId\":[1]}}");
    }

    public static void fuzzerTestOneInput(byte[] input) {
        Mail mail;
        try {
            mail = MailJson.read(input).mail();
        } catch (InvalidValue refused) {
            assertThat(refused.getMessage()).isNotBlank().hasSizeLessThan(2000);
            return;
        }
        View view = new View();
        view.put(Records.domain());
        assertThat(view.decide(mail, Instant.EPOCH)).isNotNull();
    }
}
