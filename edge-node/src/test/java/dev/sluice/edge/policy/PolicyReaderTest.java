package dev.sluice.edge.policy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PolicyReaderTest {
    private static final byte[] TWO =
            "sender=å=b@x.example\nrecipient_count=0\nrecipient=ann@example.com\nsasl_username=\n\nclient_address=::1\r\nno value\r\n\r\n"
                    .getBytes(UTF_8);

    @Property(seed = "1", tries = 300)
    void requestsAreTheSameHoweverTheBytesAreCut(@ForAll long seed) {
        Random random = new Random(seed);
        PolicyReader reader = new PolicyReader(90);
        List<PolicyRequest> requests = new ArrayList<>();
        for (int start = 0; start < TWO.length; ) {
            int end = Math.min(TWO.length, start + 1 + random.nextInt(40));
            assertThat(reader.read(Arrays.copyOfRange(TWO, start, end), requests::add))
                    .isTrue();
            start = end;
        }
        assertThat(requests)
                .containsExactly(
                        new PolicyRequest("ann@example.com", "å=b@x.example", "", ""),
                        new PolicyRequest("", "", "::1", ""));
    }

    @Test
    void aRequestOverTheLimitGetsNoAnswer() {
        List<PolicyRequest> requests = new ArrayList<>();
        assertThat(new PolicyReader(60).read(TWO, requests::add)).isFalse();
        assertThat(new PolicyReader(60).read(new byte[61], requests::add)).isFalse();
        assertThat(requests).isEmpty();
    }
}
