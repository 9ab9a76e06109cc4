package dev.sluice.importers.migrate.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class OverlapsTest {
    /** Two masks of four characters that share a match share one of at most eight. */
    private static final List<String> TEXTS = new ArrayList<>(List.of(""));

    static {
        for (int i = 0; TEXTS.get(i).length() < 8; i++) {
            TEXTS.addAll(List.of(TEXTS.get(i) + "a", TEXTS.get(i) + "b"));
        }
    }

    @Property(seed = "1", tries = 3000)
    void twoMasksOverlapExactlyWhenSomeTextMatchesBoth(@ForAll("masks") String one, @ForAll("masks") String other) {
        assertThat(Overlaps.shareAMatch(one, other))
                .isEqualTo(TEXTS.stream().anyMatch(matcher(one).and(matcher(other))));
    }

    @Provide
    Arbitrary<String> masks() {
        return Arbitraries.strings().withChars("ab*?").ofMaxLength(4);
    }

    private static Predicate<String> matcher(String mask) {
        return Pattern.compile(mask.replace('?', '.').replace("*", ".*")).asMatchPredicate();
    }
}
