package dev.sluice.events.address;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.topic.Json;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                " Ann@Shop.EXAMPLE\u00a0",
                "\u200bann@shop.example\ufeff",
                "<ann@shop.example>",
                "Ann Lee <ann@shop.example>",
                "\"Lee, Ann\" < ann@shop.example >",
                "MAILTO:ann@shop.example",
                "mailto:ann@shop.example?subject=Hi",
                "ann@shop.example.",
                "'ann@shop.example'",
                "\"ann\"@shop.example",
                "ann@shop.example (Ann Lee)",
                "ann@shop.example <ann@shop.example>",
                "\"bob@else.example\" <ann@shop.example>"
            })
    void theseAreOneAddress(String typed) {
        assertThat(Address.parse(typed)).hasToString("ann@shop.example");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "ann",
                "ann@",
                "@shop.example",
                "ann@shop",
                "a@b@shop.example",
                "a b@shop.example",
                "a\nb@shop.example",
                "a\u200bb@shop.example",
                "ann@shop..example",
                "ann@shop.example..",
                "ann@-shop.example",
                "ann@192.0.2.7",
                "ann@xn--a.example",
                "bob@else.example, Ann <ann@shop.example>"
            })
    void theseAreNone(String typed) {
        assertThatThrownBy(() -> Address.parse(typed)).isInstanceOf(InvalidValue.class);
    }

    @ParameterizedTest
    @CsvSource({
        "Example.COM, example.com",
        "example.com., example.com",
        "BÜCHER.example, xn--bcher-kva.example",
        "XN--BCHER-KVA.example, xn--bcher-kva.example",
        "straße.example, xn--strae-oqa.example",
        "r3---sn.example, r3---sn.example"
    })
    void domainsAreALabels(String typed, String value) {
        assertThat(DomainName.parse(typed).value()).isEqualTo(value);
    }

    @Test
    void aTagStartsAtTheFirstPlusAfterTheFirstCharacter() {
        assertThat(Stream.of("ann+a+b", "+1555", "ann")
                        .map(name -> LocalPart.parse(name).withoutTag().value()))
                .containsExactly("ann", "+1555", "ann");
    }

    @Test
    void aNameIsJudgedInTheFormInWhichItIsKept() {
        // Composing turns a Greek question mark into a semicolon.
        assertThatThrownBy(() -> new LocalPart("a\u037e")).hasMessageContaining("';'");
    }

    @Test
    void valuesAreStringsInJson() {
        assertThat(Json.write(
                        List.of(Address.parse("a@b.example"), DomainName.parse("b.example"), LocalPart.CATCH_ALL)))
                .isEqualTo("[\"a@b.example\",\"b.example\",\"*\"]");
        assertThat(Json.read("\"*\"", LocalPart.class).isCatchAll()).isTrue();
    }

    @Test
    void aPastedListGivesEachItemOnce() {
        String pasted =
                "b@x.example; a@x.example\r\n\"Lee, Ann\" <c@x.example>, b@x.example,, spam.example\t192.0.2.% d@x.example Eve Lee <e@x.example> f@x.example (Lee; Fay),";
        assertThat(PastedList.split(pasted))
                .containsExactly(
                        "b@x.example",
                        "a@x.example",
                        "<c@x.example>",
                        "spam.example",
                        "192.0.2.%",
                        "d@x.example",
                        "<e@x.example>",
                        "f@x.example");
    }

    @Test
    void anEntryIsNeverTakenForPartOfAName() {
        for (String entry : new String[] {"spam.example", "192.0.2.%", "2001:db8::7"}) {
            assertThatThrownBy(() -> PastedList.split(entry + " Ann <ann@x.example>"))
                    .hasMessageContaining("two readings");
        }
        assertThat(PastedList.split("J.R. Lee <a@x.example> \"Shop.com\" <b@x.example>"))
                .hasSize(2);
    }

    @Test
    void anUnclosedQuoteOrBracketSwallowsNothingSilently() {
        assertThat(PastedList.split("\"Lee a@x.example\n(b@x.example\nc@x.example"))
                .containsExactly("\"Lee a@x.example", "(b@x.example", "c@x.example");
    }

    @Test
    void anInvisibleCharacterDoesNotCutAnAddressIntoADomainEntry() {
        assertThat(PastedList.split("ann\u200b@shop.example")).hasSize(1);
    }
}
