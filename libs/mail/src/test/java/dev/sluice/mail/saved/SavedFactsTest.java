package dev.sluice.mail.saved;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.mail.message.Checks;
import dev.sluice.mail.message.Header;
import dev.sluice.mail.message.RawMessage;
import java.io.IOException;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SavedFactsTest {
    @Test
    void allResultsOfTheLastHostCountAndNoOthers() throws IOException {
        SavedFacts facts = read("""
      Authentication-Results: mx.example.com; dkim=pass
      Authentication-Results: mx.example.com; dmarc=fail
      Authentication-Results: mx.example.com; spf=pass smtp.mailfrom=esp.example
      Authentication-Results: forged.example; spf=fail
      X-Sluice-Result: spam; action=to_folder; rule=score; score=7.25
      X-Spam-Score: 1
      To: "bob@evil.example, Ann" <ann@example.com>, list: carla@example.com;
      Delivered-To: dev@example.com
      """);
        assertThat(facts.checks()).isEqualTo(new Checks(Checks.Result.PASS, Checks.Result.FAIL));
        assertThat(facts.score()).isEqualByComparingTo("7.25");
        assertThat(facts.recipients()).containsExactly("dev@example.com", "ann@example.com", "carla@example.com");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
     from [203.0.113.1] (mail.shop.example [192.0.2.7]) by mx.example.com ([198.51.100.1]) | 192.0.2.7
     from mail.shop.example ([192.0.2.7] helo=[203.0.113.1]) by mx.example.com | 192.0.2.7
     from mail.shop.example (192.0.2.7) by mx.example.com (10.0.0.1) | 192.0.2.7
     from mail.shop.example ([IPv6:2001:db8::7]) by mx.example.com | 2001:db8::7
     by mx.example.com ([198.51.100.1]) | ''
     """)
    void theClientIsTheNewestHopFromOutside(String hop, String client) throws IOException {
        assertThat(
                        read("Received: from mx ([10.0.0.5]) by store\nReceived: from localhost ([127.0.0.1]) by mx\nReceived: "
                                        + hop + "\n")
                                .clientIp())
                .isEqualTo(client);
    }

    private static SavedFacts read(String header) throws IOException {
        return SavedFacts.read(
                Header.read(RawMessage.of((header + "\nHello\n").getBytes(UTF_8))),
                "",
                Optional.empty(),
                SavedFacts.RSPAMD_SCALE);
    }
}
