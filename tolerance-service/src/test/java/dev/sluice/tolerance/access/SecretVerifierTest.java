package dev.sluice.tolerance.access;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.kit.access.Credentials;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SecretVerifierTest {
    private static final String SECRET = "QHOvchm/40czXhJ1OxfxK7jDHr3t";
    private static final Instant SIGNED = Instant.parse("2001-03-17T14:37:25Z");

    @Test
    void theVendorsPublishedSignatureHolds() {
        assertThat(SecretVerifier.holds(
                        signedBy("Rackspace Management Interface"), SECRET, Optional.empty(), Instant.now()))
                .isTrue();
        assertThat(SecretVerifier.holds(signedBy("another agent"), SECRET, Optional.empty(), Instant.now()))
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource({"0,true", "300,true", "-300,true", "301,false", "-301,false"})
    void aWindowRefusesOldAndFutureSignatures(long secondsLater, boolean holds) {
        assertThat(SecretVerifier.holds(
                        signedBy("Rackspace Management Interface"),
                        SECRET,
                        Optional.of(Duration.ofMinutes(5)),
                        SIGNED.plusSeconds(secondsLater)))
                .isEqualTo(holds);
    }

    @Test
    void credentialsWithNeitherSecretNorSignatureNeverHold() {
        assertThat(SecretVerifier.holds(new Credentials("id", null, null), SECRET, Optional.empty(), SIGNED))
                .isFalse();
    }

    private static Credentials signedBy(String agent) {
        return new Credentials(
                "eGbq9/2hcZsRlr1JV1Pi",
                null,
                new Credentials.Signature(agent, "20010317143725", "HKUn0aajpSDx7qqGK3vqzn3FglI="));
    }
}
