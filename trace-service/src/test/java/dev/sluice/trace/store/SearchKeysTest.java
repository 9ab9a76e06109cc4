package dev.sluice.trace.store;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SearchKeysTest {
    @Test
    void theKeysAreStillThoseThatReleasesStored() {
        assertThat(SearchKeys.ofAddress("news@shop.example")).isEqualTo(-1694160193);
        assertThat(SearchKeys.ofSite("mail.shop.example")).isEqualTo(387556978);
        assertThat(SearchKeys.ofId("<1@Shop.example>")).isEqualTo(-212935135);
    }

    @ParameterizedTest
    @CsvSource({
        "news+may@shop.example,          true",
        "prvs=123abc=news@shop.example,  true",
        "prvs=1=news+may@shop.example,   true",
        "newsletter@shop.example,        false",
        "news@mail.shop.example,         false"
    })
    void everyFormOfOneAddressHasOneKey(String address, boolean same) {
        assertThat(SearchKeys.ofAddress(address) == SearchKeys.ofAddress("news@shop.example"))
                .isEqualTo(same);
    }

    @Test
    void aDomainSharesItsKeyWithItsSubdomainsButNotWithItsRegistry() {
        assertThat(SearchKeys.ofSite("a.mail.shop.co.uk"))
                .isEqualTo(SearchKeys.ofSite("shop.co.uk"))
                .isNotEqualTo(SearchKeys.ofSite("bank.co.uk"));
        assertThat(SearchKeys.ofSite("co.uk")).isNull();
    }

    @Test
    void noKeyIsTheOneThatStandsForSeveral() {
        assertThat(SearchKeys.ofId("<>")).isNotEqualTo(SearchKeys.SEVERAL);
    }
}
