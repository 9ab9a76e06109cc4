package dev.sluice.domainspam.entries;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.events.InvalidValue;
import java.time.Instant;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExpiryTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "2027-03-04",
                "4 Mar 2027",
                "4.3.2027",
                "04.03.2027",
                " 4 MARCH 2027 ",
                "Mar 4, 2027",
                "4-Mar-2027",
                "2027/3/4",
                "2027-03-04 0:00",
                "2027-03-04T01:00:00+01:00",
                "2027-03-04T00:00:00.000Z"
            })
    void aDayMeansItsStartInUtc(String typed) {
        assertThat(Expiry.parse(typed)).isEqualTo("2027-03-04T00:00:00Z");
    }

    @Test
    void slashesAreReadOnlyWhenTheyHaveOneReading() {
        assertThat(List.of(Expiry.parse("13/04/2027"), Expiry.parse("04/13/2027")))
                .containsOnly(Instant.parse("2027-04-13T00:00:00Z"));
        assertThatThrownBy(() -> Expiry.parse("03/04/2027")).hasMessageContaining("two readings");
    }

    @ParameterizedTest
    @ValueSource(strings = {"2027-02-30", "4.3.27", "46450", "+999999999-12-31T23:00:00-18:00", "2027-03-04T25:00"})
    void anythingElseIsRefused(String typed) {
        assertThatThrownBy(() -> Expiry.parse(typed)).isInstanceOf(InvalidValue.class);
    }

    @Property(seed = "1", tries = 2000)
    void anyTextIsATimeThatRoundTripsOrARefusal(@ForAll("pieces") String typed) {
        Instant time;
        try {
            time = Expiry.parse(typed);
        } catch (InvalidValue refused) {
            assertThat(refused).hasMessageMatching("(?s).*(not a date|two readings).*");
            return;
        }
        assertThat(Expiry.parse(time.toString())).isEqualTo(time);
    }

    @Provide
    Arbitrary<String> pieces() {
        Arbitrary<String> piece = Arbitraries.of(
                "2027-03-04",
                "4.3.2027",
                "31/12/2027",
                "2027",
                "4",
                "Mar",
                "-",
                "/",
                ".",
                " ",
                "T",
                "12:30",
                ":15",
                ".123456789",
                "Z",
                "+18:00");
        return Arbitraries.oneOf(
                piece.list().ofMaxSize(5).map(parts -> String.join("", parts)),
                Arbitraries.strings().ofMaxLength(30));
    }
}
