package dev.sluice.edge.policy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.testkit.fuzz.Fuzzer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Postfix's policy requests. */
@Tag("slow")
public class PolicyFuzzTest {
    private static final int LIMIT = 200;

    @Test
    void theRequestsDoNotDependOnHowTheBytesArrive() throws IOException {
        Fuzzer.run(
                PolicyFuzzTest.class,
                "request=smtpd_access_policy\nrecipient=a@b\r\nsender=\nclient_address=::1\n\nsasl_username=å\n\n");
    }

    public static void fuzzerTestOneInput(byte[] input) {
        assertThat(read(input, 1 + input.length % 7)).isEqualTo(read(input, input.length));
    }

    private static List<Object> read(byte[] input, int piece) {
        PolicyReader reader = new PolicyReader(LIMIT);
        List<Object> seen = new ArrayList<>();
        for (int at = 0; at < input.length; at += piece) {
            if (!reader.read(
                    Arrays.copyOfRange(input, at, Math.min(input.length, at + piece)),
                    request -> seen.add(request.hashCode()))) {
                seen.add("too large");
                break;
            }
        }
        return seen;
    }
}
