package dev.sluice.kit.request;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LineLimitTest {
    private static final int LINES = 2_097_152;
    private static final long DEFAULT_BYTES = 32 << 20;

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r", "\r\n", "\r\r\n", "\n \n"})
    void onlyLinesWithTextCountHoweverTheyEnd(String end) {
        String full = ("a" + end).repeat(LINES);
        assertThatCode(() -> LineLimit.check(full, DEFAULT_BYTES)).doesNotThrowAnyException();
        assertThatThrownBy(() -> LineLimit.check(full + "a", DEFAULT_BYTES)).hasMessageContaining("2097152 lines");
    }

    @Test
    void aHigherLimitOfBytesRaisesItAndALowerOneLeavesIt() {
        String twice = "a\n".repeat(2 * LINES);
        assertThatCode(() -> LineLimit.check(twice, 2 * DEFAULT_BYTES)).doesNotThrowAnyException();
        assertThatThrownBy(() -> LineLimit.check(twice + "a", 2 * DEFAULT_BYTES))
                .hasMessageContaining("4194304 lines");
        assertThatThrownBy(() -> LineLimit.check(twice, DEFAULT_BYTES / 2)).hasMessageContaining("2097152 lines");
    }
}
