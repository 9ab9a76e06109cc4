package dev.sluice.events.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.events.InvalidValue;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PreferenceTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "REQUIRED_HITS|5,5|5.5",
                "REQUIRED_HITS|' 100.0 '|100",
                "REQUIRED_HITS|-100|-100",
                "REQUIRED_HITS|.5|0.5",
                "REQUIRED_HITS|0,125|0.125",
                "USE_BAYES|Yes|1",
                "USE_PYZOR|False|0",
                "OK_LANGUAGES|SV, en;zh.big5 sv|sv en zh.big5",
                "REWRITE_HEADER|subject  [#1]|Subject [#1]",
                "REWRITE_HEADER|''|''",
                "REPORT_SAFE|+2|2"
            })
    void aValueIsStoredInSpamAssassinsSpelling(Preference preference, String typed, String stored) {
        assertThat(preference.parse(typed)).isEqualTo(stored);
    }

    @ParameterizedTest
    @ValueSource(strings = {"NaN", "1e99", "1000.01", "-101", "1,000", "", "5 5", "٥"})
    void requiredHitsIsANumberInRangeWithOneReading(String typed) {
        assertThatThrownBy(() -> Preference.REQUIRED_HITS.parse(typed))
                .isInstanceOf(InvalidValue.class)
                .hasMessageContaining("required_hits");
    }

    @Property(seed = "1", tries = 5000)
    void anyTextIsOneLineThatRoundTripsOrARefusalThatNamesThePreference(
            @ForAll Preference preference, @ForAll("texts") String typed) {
        String stored;
        try {
            stored = preference.parse(typed);
        } catch (InvalidValue refused) {
            assertThat(refused).hasMessageContaining(preference.spelling());
            return;
        }
        assertThat(stored).doesNotContain("\n", "\r").isEqualTo(preference.parse(stored));
    }

    @Provide
    Arbitrary<String> texts() {
        Arbitrary<String> piece =
                Arbitraries.of("Subject", "to", " ", "\u00a0", "\n", "en", "1", "0", "-", ",", ".", "#", "yes");
        return Arbitraries.oneOf(
                piece.list().ofMaxSize(5).map(parts -> String.join("", parts)),
                Arbitraries.strings().ofMaxLength(10));
    }
}
