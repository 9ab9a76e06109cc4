package dev.sluice.events.pattern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.PastedList;
import dev.sluice.events.topic.Json;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DialectTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        # typed                       | Rackspace                    | SpamAssassin                 | Sluice
        Ann Lee <Ann@Shop.EXAMPLE>    | ann@shop.example             | =                            | =
        ann@bücher.example            | ann@xn--bcher-kva.example    | =                            | =
        o'neil@shop.example           | o'neil@shop.example          | =                            | =
        a+b=c/d@shop.example          | a+b=c/d@shop.example         | =                            | =
        ÅSA@shop.example              | åsa@shop.example             | =                            | =
        shop.example.                 | @shop.example                | =                            | =
        @shop.example                 | @shop.example                | =                            | =
        **@shop.example               | @shop.example                | =                            | =
        *.shop.example                | *@*.shop.example             | =                            | =
        .shop.example                 | *@*.shop.example             | =                            | =
        %.bücher.example              | *@*.xn--bcher-kva.example    | =                            | =
        @%.shop.example               | *@*.shop.example             | refused                      | *@*.shop.example
        examp%.com                    | *@examp*.com                 | refused                      | *@examp*.com
        @büch%.xn--kln-sna            | *@büch*.köln                 | refused                      | *@büch*.köln
        @example.%                    | refused                      | =                            | *@example.*
        ann@%.shop.example            | refused                      | =                            | ann@*.shop.example
        a%@example.com                | refused                      | a%@example.com               | =
        *@*.shop.example              | refused                      | *@*.shop.example             | =
        *Yacht*                       | refused                      | *yacht*                      | =
        *50%off*                      | refused                      | *50%off*                     | =
        a*?*n@shop.example            | refused                      | a?*n@shop.example            | =
        *#x@shop.example              | refused                      | *#x@shop.example             | =
        192.0.2.*                     | 192.0.2.0/24                 | refused                      | 192.0.2.0/24
        abc                           | refused                      | =                            | =
        123                           | refused                      | =                            | =
        a@b@c.example                 | refused                      | =                            | =
        *@shop                        | refused                      | =                            | =
        """)
    void eachDialectReadsItsOwnSpellings(String typed, String rackspace, String spamassassin, String sluice) {
        String second = spamassassin.equals("=") ? rackspace : spamassassin;
        assertThat(Stream.of(Dialect.RACKSPACE, Dialect.SPAMASSASSIN, Dialect.SLUICE)
                        .map(dialect -> read(dialect, typed)
                                .map(found -> found.pattern().canonical())
                                .orElse("refused")))
                .containsExactly(rackspace, second, sluice.equals("=") ? second : sluice);
    }

    @ParameterizedTest
    @CsvSource({
        "192.0.2.7/32, 192.0.2.7, 192.0.2.7/32",
        "192.0.2.%, 192.0.2.0/24, 192.0.2.%",
        "216.%.%.%, 216.0.0.0/8, 216.%.%.%",
        "[192.0.2.7], 192.0.2.7, 192.0.2.7",
        "[2001:DB8:0::7], 2001:db8::7, 2001:db8::7",
        "IPv6:2001:db8::7, 2001:db8::7, 2001:db8::7",
        "[IPv6:2001:0db8:0:0:1:0:0:1], 2001:db8::1:0:0:1, 2001:db8::1:0:0:1",
        "2001:db8:0:1:1:1:1:1, 2001:db8:0:1:1:1:1:1, 2001:db8:0:1:1:1:1:1",
        "2001:DB8:0::/32, 2001:db8::/32, 2001:db8::/32",
        "::ffff:192.0.2.7, 192.0.2.7, 192.0.2.7",
        "::ffff:c000:200/120, 192.0.2.0/24, 192.0.2.0/24"
    })
    void ipsHaveOneCanonicalForm(String typed, String canonical, String spelling) {
        assertThat(Dialect.RACKSPACE_IP.parse(typed, PatternLimits.DEFAULT))
                .isEqualTo(new Spelled(Pattern.ofCanonical(canonical), spelling));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "192.0.2.010",
                "192.0.2",
                "192.%.2.1",
                "192.0.2.7/24",
                "192.0.2.1%",
                "192.0.%",
                "192.0.2.256",
                "192.0.2.0/33",
                "192.0.2.0/",
                "1::2::3",
                "1:2:3:4:5:6:7:8:9",
                "fe80::1%eth0",
                "::ffff:192.0.2.07",
                "shop.example"
            })
    void anIpWithTwoReadingsOrNoneIsRefused(String typed) {
        assertThat(read(Dialect.RACKSPACE_IP, typed)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"*", "*@*", "*@*.*", "?*@*", "@%", "@%.%", "%.%.%.%", "0.0.0.0/0", "::/0", "::ffff:0:0/96"})
    void aPatternThatMatchesEveryoneIsRefused(String typed) {
        assertThatThrownBy(() -> Dialect.SLUICE.parse(typed, PatternLimits.DEFAULT))
                .isInstanceOf(MatchesEveryone.class);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
        .*@shop.example             ; *@shop.example
        .+@shop.example             ; *@shop.example
        /.*casino.*/                ; *casino*
        /casino/i                   ; *casino*
        ^ann@shop\\.example$       ; ann@shop.example
        *@.*.shop.example           ; *@*.shop.example
        news.+@shop.example         ; news*@shop.example
        *@mail.shop.(com|net)       ; *@*.shop.example
        user[0-9]@shop.example      ; *@*.shop.example
        """)
    void aRegularExpressionIsRefusedWithTheWildcardToUse(String typed, String advice) {
        for (Dialect dialect : List.of(Dialect.SPAMASSASSIN, Dialect.SLUICE)) {
            assertThatThrownBy(() -> dialect.parse(typed, PatternLimits.DEFAULT))
                    .hasMessageContaining("regular expression")
                    .hasMessageContaining(advice);
        }
        assertThatThrownBy(() -> Dialect.RACKSPACE.parse(typed, PatternLimits.DEFAULT))
                .hasMessageContaining("regular expression");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "news.*@shop.example",
                "*@shop.*",
                "*.*@shop.example",
                "*2024*",
                "*1.5*",
                "*@163.*",
                "a+*@shop.example",
                "/g=ann/s=lee/@shop.example",
                "ann@shop.example (sales|support)",
                "\"Lee (a|b)\" <ann@shop.example>",
                "1-2.example"
            })
    void whatOnlyResemblesOneStaysValid(String typed) {
        assertThat(read(Dialect.SLUICE, typed)).isPresent();
    }

    @ParameterizedTest
    @ValueSource(strings = {"203.0.113.1*", "198.51.100.?", "203.0.113*", "192.0.2.1%", "*.0.113.1?", "192.0.2.10-20"})
    void ipsThatWouldBeReadAsASenderAreRefusedWithCidrAdvice(String typed) {
        for (Dialect dialect : Dialect.values()) {
            assertThatThrownBy(() -> dialect.parse(typed, PatternLimits.DEFAULT))
                    .hasMessageContaining("CIDR");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {".*@shop.example", ".+@shop.example", "/.*casino.*/", "203.0.113.1*", "192.0.2.10-20"})
    void whatAnEarlierReleaseStoredCanStillBeReadAndNamed(String spelling) {
        Pattern stored = Dialect.SLUICE.parse(spelling, PatternLimits.NONE).pattern();
        assertThat(Json.read(Json.write(stored), Pattern.class)).isEqualTo(stored);
        assertThat(read(Dialect.SLUICE, spelling)).isEmpty();
    }

    @Test
    void aRefusalPastALimitNamesIt() {
        assertThat(read(Dialect.SPAMASSASSIN, "*a".repeat(8) + "@shop.example")).isPresent();
        assertThat(read(Dialect.RACKSPACE, "@" + "a%".repeat(8) + ".example")).isPresent();
        assertThatThrownBy(() -> Dialect.SPAMASSASSIN.parse("*a".repeat(9) + "@shop.example", PatternLimits.DEFAULT))
                .isInstanceOf(PatternLimitExceeded.class)
                .hasMessageContaining("limit is 8");
        assertThatThrownBy(() -> Dialect.RACKSPACE.parse("a".repeat(320) + "@shop.example", PatternLimits.DEFAULT))
                .isInstanceOf(PatternLimitExceeded.class)
                .hasMessageContaining("limit is 320");
    }

    @Test
    void aSpellingIsTranslatedOnlyWhereItMustBe() {
        Spelled subdomains = Dialect.SLUICE.parse("*@*.shop.example", PatternLimits.DEFAULT);
        assertThat(subdomains.spellingIn(Dialect.RACKSPACE)).isEqualTo("@%.shop.example");
        assertThat(subdomains.spellingIn(Dialect.SPAMASSASSIN)).isEqualTo("*@*.shop.example");
    }

    @Property(seed = "1", tries = 30_000)
    void anyTextIsRefusedOrRoundTrips(@ForAll("typed") String typed, @ForAll Dialect dialect) {
        read(dialect, typed).ifPresent(found -> {
            Pattern pattern = found.pattern();
            assertThat(dialect.parse(found.spelling(), PatternLimits.DEFAULT)).isEqualTo(found);
            assertThat(Dialect.SLUICE.parse(found.spelling(), PatternLimits.DEFAULT))
                    .isEqualTo(found);
            assertThat(Dialect.SLUICE
                            .parse(pattern.canonical(), PatternLimits.NONE)
                            .pattern())
                    .isEqualTo(pattern);
            assertThat(Json.read(Json.write(pattern), Pattern.class)).isEqualTo(pattern);
        });
    }

    @Property(seed = "2", tries = 20_000)
    void anyTextSplitsIntoItemsOrHasTwoReadings(@ForAll("typed") String typed) {
        try {
            assertThat(PastedList.split(typed)).doesNotContain("");
        } catch (InvalidValue refusal) {
            assertThat(refusal.getMessage()).contains("two readings").doesNotContain("\n");
        }
    }

    @Property(seed = "2", tries = 20_000)
    void anyTextIsRefusedAsAnAddressOrRoundTrips(@ForAll("typed") String typed) {
        Address address;
        try {
            address = Address.parse(typed);
        } catch (InvalidValue refusal) {
            assertThat(refusal.getMessage()).isNotBlank().doesNotContain("\n");
            return;
        }
        assertThat(Address.parse(address.toString())).isEqualTo(address);
    }

    @Provide
    Arbitrary<String> typed() {
        Arbitrary<String> piece = Arbitraries.oneOf(
                Arbitraries.of(
                        "ann",
                        "Shop",
                        ".example",
                        "@shop.example",
                        "@",
                        ".",
                        "*",
                        "?",
                        "%",
                        "ü",
                        "ß",
                        "İ",
                        "xn--bcher-kva"),
                Arbitraries.of("*", "a", "@", "*@", ".com", "%.", "192.0.", "2.", "7", "0/24", "::", "db8", "ffff:"),
                Arbitraries.oneOf(
                        Arbitraries.of(
                                "<", ">", "\"", "'", "(", ")", "[", "]", " ", "mailto:", "\u200b", "\u0308", "。", "＊",
                                "\n", "😀"),
                        Arbitraries.strings().ofMaxLength(2)));
        return piece.list().ofMaxSize(6).map(pieces -> String.join("", pieces));
    }

    private static Optional<Spelled> read(Dialect dialect, String typed) {
        try {
            return Optional.of(dialect.parse(typed, PatternLimits.DEFAULT));
        } catch (InvalidValue refusal) {
            return Optional.empty();
        }
    }
}
