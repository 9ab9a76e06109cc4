package dev.sluice.events.scope;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.InvalidValue;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScopeNameTest {
    @ParameterizedTest
    @CsvSource({
        "Provider,provider",
        "account: 12,account:12",
        "DOMAIN:Bücher.example.,domain:xn--bcher-kva.example",
        "group:7,group:7",
        "mailbox:Ann@Example.com,mailbox:ann@example.com"
    })
    void aScopeIsReadAsPeopleTypeIt(String typed, String read) {
        assertThat(ScopeName.parse(typed)).hasToString(read);
    }

    @Property(seed = "1")
    void anyTextIsAScopeThatRoundTripsOrARefusal(@ForAll("texts") String typed) {
        ScopeName name;
        try {
            name = ScopeName.parse(typed);
        } catch (InvalidValue refused) {
            assertThat(refused.getMessage()).isNotBlank();
            return;
        }
        assertThat(ScopeName.parse(name.toString())).isEqualTo(name);
    }

    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.of("", "provider", "account:", "domain:", "group:", "mailbox:")
                .flatMap(start -> Arbitraries.oneOf(
                                Arbitraries.of("1", "0", "a", "@", "x.example", ":", " ", "ß"),
                                Arbitraries.strings().ofMaxLength(2))
                        .list()
                        .ofMaxSize(4)
                        .map(rest -> start + String.join("", rest)));
    }
}
