package dev.sluice.events.pattern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.events.InvalidValue;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IpRangesTest {
    @ParameterizedTest
    @CsvSource({
        "192.0.2.10-20, 192.0.2.10/31 192.0.2.12/30 192.0.2.16/30 192.0.2.20",
        "192.0.2.0 - 192.0.3.255, 192.0.2.0/23",
        "192.168., 192.168.0.0/16",
        "10., 10.0.0.0/8",
        "2001:db8::-2001:db8::1:0, 2001:db8::/112 2001:db8::1:0"
    })
    void aRangeIsItsFewestPrefixes(String typed, String prefixes) {
        assertThat(IpRanges.read(typed).orElseThrow()).map(IpPattern::canonical).containsExactly(prefixes.split(" "));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "192.0.2.20-10",
                "192.0.2.10-256",
                "192.0.2.010-20",
                "192.0.2.10-3.20",
                "0.0.0.0-255.255.255.255",
                "300."
            })
    void aRangeWithNoClearEndsOrWithEveryoneInItIsRefused(String typed) {
        assertThatThrownBy(() -> IpRanges.read(typed)).isInstanceOf(InvalidValue.class);
    }

    @Property(seed = "1", tries = 300)
    void thePrefixesCoverExactlyTheRangeAndNoTwoCouldBeOne(
            @ForAll @IntRange(max = 1023) int one, @ForAll @IntRange(max = 1023) int other) {
        int first = Math.min(one, other);
        int last = Math.max(one, other);
        List<IpPattern> prefixes =
                IpRanges.read(address(first) + "-" + address(last)).orElseThrow();
        for (int n = 0; n < 1024; n++) {
            IpPattern client = IpPattern.parse(address(n));
            assertThat(prefixes.stream()
                            .filter(prefix -> prefix.contains(client))
                            .count())
                    .isEqualTo(n >= first && n <= last ? 1 : 0);
        }
        assertThat(prefixes)
                .map(prefix -> (prefix.low() & IpPattern.mask(prefix.bits() - 65)) + "/" + prefix.bits())
                .doesNotHaveDuplicates();
    }

    private static String address(int n) {
        return "10.0." + n / 256 + "." + n % 256;
    }
}
