package dev.sluice.edge.decide;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.edge.Records;
import dev.sluice.engine.Mail;
import dev.sluice.engine.View;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.testkit.fuzz.Fuzzer;
import java.io.IOException;
import java.time.Instant;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Addresses: a tenant's, which may be refused, and a sender's, which never is. */
@Tag("slow")
public class AddressFuzzTest {
    private static final View VIEW = new View();

    static {
        VIEW.put(Records.domain());
        VIEW.put(Records.mailbox(5, "ann"));
        Stream.of(
                        "@shop.example",
                        "a@b.example",
                        "*@*.shop.example",
                        "*a*b*c?@*.example",
                        "192.0.2.0/24",
                        "2001:db8::/32")
                .forEach(pattern -> VIEW.put(Records.block(pattern)));
    }

    @Test
    void anyTextGetsADecisionAndWhatParsesReadsBackTheSame() throws IOException {
        Fuzzer.run(
                AddressFuzzTest.class,
                "Åsa+x@Bücher.example.",
                "\"B, (c)\" <a@b.example>, g: d@e.example (f);",
                "SRS0=h=t=shop.example=a@b.example",
                "prvs=1=a@shop.example",
                "=?utf-8?q?a?= <@r:a@[1.2.3.4]>",
                "fe80::1%eth0",
                "mailbox:ann@example.com");
    }

    public static void fuzzerTestOneInput(byte[] input) {
        String text = new String(input, UTF_8);
        assertThat(VIEW.decide(new Mail(Records.ANN, text, text, text, null, text, text), Instant.EPOCH))
                .isNotNull();
        assertThat(VIEW.decide(Mail.ofEnvelope(text, "", ""), Instant.EPOCH)).isNotNull();
        readsBack(text, Address::parse);
        readsBack(text, DomainName::parse);
        readsBack(text, ScopeName::parse);
    }

    private static void readsBack(String text, Function<String, Object> parser) {
        Object value;
        try {
            value = parser.apply(text);
        } catch (InvalidValue refused) {
            assertThat(refused.getMessage()).isNotBlank().hasSizeLessThan(2000);
            return;
        }
        assertThat(parser.apply(value.toString())).isEqualTo(value);
    }
}
