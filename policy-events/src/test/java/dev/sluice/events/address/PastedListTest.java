package dev.sluice.events.address;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PastedListTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
     Smith, Joe <joe@shop.example>; ann@shop.example | <joe@shop.example>/ann@shop.example
     Smith, Joe, Jr. <joe@shop.example>, Lee, Ann <ann@shop.example> | <joe@shop.example>/<ann@shop.example>
     club.example Joe <joe@shop.example> | club.example/<joe@shop.example>
     club.example, *yacht*, Joe <joe@shop.example> | club.example/*yacht*/<joe@shop.example>
     joe.smith <joe.smith@shop.example> | <joe.smith@shop.example>
     "club.example, Joe" <joe@shop.example> | <joe@shop.example>
     joe.smith @bigmail.example | joe.smith @bigmail.example
     joe.smith@ bigmail.example | joe.smith@ bigmail.example
     joe.smith @ bigmail.example | joe.smith @ bigmail.example
     @shop.example @club.example, a.example, @b.example | @shop.example/@club.example/a.example/@b.example
     Smith; Joe <joe@shop.example> | Smith/<joe@shop.example>
     a@shop.example, typo | a@shop.example/typo
     """)
    void aPersonsTextIsSplitAsItWasMeant(String pasted, String items) {
        assertThat(String.join("/", PastedList.splitFromPerson(pasted))).isEqualTo(items);
    }
}
