package dev.sluice.events.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ToleranceTest {
    @Test
    void everyStoredValueComesBackFromItsPoints() {
        for (int value = 0; value <= Score.MOST; value++) {
            assertThat(Score.ofPoints("spamAbove", new Score(value).points()).value())
                    .isEqualTo(value);
        }
    }

    @ParameterizedTest
    @CsvSource({"3,20,give null", "-1,5,from 0 to 19.98", "3,5.55,5.54", "6,5,cannot be below", ",5,no effect"})
    void thresholdsThatCannotBeStoredAreRefusedWithAdvice(
            BigDecimal possibleFrom, BigDecimal spamAbove, String advice) {
        assertThatThrownBy(() -> Tolerance.ofPoints(possibleFrom, spamAbove, TagLocation.SUBJECT, ""))
                .hasMessageContaining(advice);
    }
}
