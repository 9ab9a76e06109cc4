package dev.sluice.tolerance.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Optional;
import org.junit.jupiter.api.Test;

class SecretCipherTest {
    private static final String OLD = "A".repeat(43) + "=";
    private static final String NEW = "B".repeat(42) + "A=";

    private final String sealed = new SecretCipher(OLD, Optional.empty()).seal("id", "secret");

    @Test
    void aSecretOpensUnderTheOtherKeyDuringARotation() {
        assertThat(new SecretCipher(NEW, Optional.of(OLD)).open("id", sealed)).isEqualTo("secret");
        assertThatThrownBy(() -> new SecretCipher(NEW, Optional.empty()).open("id", sealed))
                .hasMessageContaining("another master key");
    }

    @Test
    void aSecretCannotBeCopiedToAnotherKey() {
        assertThatThrownBy(() -> new SecretCipher(OLD, Optional.empty()).open("other", sealed))
                .isInstanceOf(IllegalStateException.class);
    }

    @Test
    void aMasterKeyOfTheWrongSizeIsRefused() {
        assertThatThrownBy(() -> new SecretCipher("c2hvcnQ=", Optional.empty())).hasMessageContaining("32 bytes");
    }
}
