package dev.sluice.tolerance.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Optional;
import org.junit.jupiter.api.Test;

class VaultTest {
    private static final String OLD = "A".repeat(43) + "=";
    private static final String NEW = "B".repeat(42) + "A=";

    private final String sealed = new Vault(OLD, Optional.empty()).seal("id", "secret");

    @Test
    void aSecretOpensUnderTheOtherKeyDuringARotation() {
        assertThat(new Vault(NEW, Optional.of(OLD)).open("id", sealed)).isEqualTo("secret");
        assertThatThrownBy(() -> new Vault(NEW, Optional.empty()).open("id", sealed))
                .hasMessageContaining("another master key");
    }

    @Test
    void aSecretCannotBeCopiedToAnotherKey() {
        assertThatThrownBy(() -> new Vault(OLD, Optional.empty()).open("other", sealed))
                .isInstanceOf(IllegalStateException.class);
    }

    @Test
    void aMasterKeyOfTheWrongSizeIsRefused() {
        assertThatThrownBy(() -> new Vault("c2hvcnQ=", Optional.empty())).hasMessageContaining("32 bytes");
    }
}
