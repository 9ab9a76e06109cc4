package dev.sluice.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.engine.packed.Key;
import dev.sluice.engine.packed.PackedTable;
import dev.sluice.events.list.Kind;
import dev.sluice.events.scope.Scope;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ListsTest {
    private final Host host = new Host();

    @Test
    void mailboxAllowBeatsDomainBlockUnlessThatIsEnforced() {
        host.block(Host.DOMAIN, "ads@shop.example").allow(Host.ANN, "*shop*");
        assertThat(host.ruleFor("ads@shop.example")).isEqualTo(Rule.ALLOW_ENTRY);
        host.put(Host.entry(Host.DOMAIN, Kind.BLOCK, "ads@shop.example", true, null));
        assertThat(host.ruleFor("ads@shop.example")).isEqualTo(Rule.BLOCK_ENTRY);
        host.put(Host.entry(Host.ACCOUNT, Kind.ALLOW, "*ads*", true, null));
        assertThat(host.ruleFor("ads@shop.example")).isEqualTo(Rule.ALLOW_ENTRY);
    }

    @Test
    void theMostSpecificEntryWins() {
        List<String> strongestFirst = List.of(
                "ads@shop.example",
                "192.0.2.7",
                "@shop.example",
                "192.0.2.0/24",
                "192.0.0.0/16",
                "a?s@shop.example",
                "*shop*");
        strongestFirst.forEach(pattern -> host.allow(Host.DOMAIN, pattern));
        for (String pattern : strongestFirst) {
            assertThat(host.decide(Mail.ofEnvelope("ann@example.com", "ads@shop.example", "192.0.2.7"))
                            .reason()
                            .pattern())
                    .isEqualTo(pattern);
            host.remove("entry:domain-spam:domain:3:allow:" + pattern);
        }
        assertThat(host.ruleFor("ads@shop.example", "192.0.2.7")).isEqualTo(Rule.NO_SCORE);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ADS@Shop.example.",
                "ads+123@shop.example",
                "prvs=0123abcdef=ads+x@shop.example",
                "SRS0=H+H=TT=shop.example=ads+x@forwarder.example",
                "SRS0+HH=TT=shop.example=prvs=01=ads@forwarder.example",
                "SRS1=HHH=first.example==HH=TT=shop.example=ads@second.example",
                "<@relay.example:\"ads\"@shop.example>"
            })
    void aBlockedSenderIsFoundInsideTagsAndWrapping(String sender) {
        assertThat(host.block(Host.DOMAIN, "ads@shop.example").ruleFor(sender)).isEqualTo(Rule.BLOCK_ENTRY);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "<>",
                "no at sign",
                "a@@b",
                "@",
                "srs0=",
                "srs1===@x",
                "prvs=",
                "ads@myshop.example",
                "ads@shop.example.net",
                "ads@mail.shop.example",
                "shop.example"
            })
    void otherSendersGetAVerdictAndNoMatch(String sender) {
        assertThat(host.block(Host.DOMAIN, "shop.example").ruleFor(sender)).isEqualTo(Rule.NO_SCORE);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"Shop, Inc.\" <ads@shop.example>",
                "Shop, Inc. <ads@shop.example>",
                "ads@shop.example (Shop)",
                "\"Shop <ads@shop.example>",
                "(Shop <ads@shop.example>",
                "Shop <ads@shop.example",
                "Shop<ads @ shop.example>",
                "a@else.example, ads@shop.example",
                "Shops: a@else.example, ads@shop.example;",
                "=?utf-8?q?Sh=C3=B6p?=\r\n <ads@shop.example>",
                "<@a.example,@b.example:ads@shop.example>",
                "ads(x)@shop.example"
            })
    void aBlockedAuthorIsFoundInAMalformedHeader(String header) {
        assertThat(host.block(Host.DOMAIN, "ads@shop.example")
                        .decide(new Mail("ann@example.com", "", header, null, null, null, null))
                        .reason()
                        .rule())
                .isEqualTo(Rule.BLOCK_ENTRY);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        bounce@esp.example | Shop <news@shop.example>                  | pass | pass | true
        bounce@esp.example | Shop <news@shop.example>                  |      |      | true
        bounce@esp.example | Shop <news@shop.example>                  | fail | pass | true
        bounce@esp.example | news@shop.example <news@shop.example>     |      |      | true
        bounce@esp.example | Shop @ Home <news@shop.example>           |      |      | true
        bounce@esp.example | Shop <news@shop.example>                  | pass | FAIL | false
        bounce@esp.example | Shop <news@shop.example>                  | fail | none | false
        bounce@esp.example | news@shop.example, a@else.example         |      | pass | false
        bounce@esp.example | "news@shop.example" <a@else.example>      |      |      | false
        bounce@esp.example | news@shop.example <a@else.example>        |      |      | false
        bounce@esp.example | "<news@shop.example>" <a@else.example>    |      |      | false
        bounce@esp.example | a@else.example (<news@shop.example>)      |      |      | false
        news@shop.example  |                                           | softfail |  | true
        news@shop.example  |                                           | fail | pass | false
        news@shop.example  |                                           | pass | fail | true
        news@shop.example  |                                           | none | fail | false
        SRS0=x=y=shop.example=news@else.example |                      | pass | pass | false
        """)
    void anAllowEntryIsWithheldFromForgedMail(String sender, String header, String spf, String dmarc, boolean allowed) {
        Mail mail = new Mail("ann@example.com", sender, header, null, BigDecimal.TEN, spf, dmarc);
        assertThat(host.allow(Host.ANN, "news@shop.example")
                        .decide(mail)
                        .reason()
                        .rule())
                .isEqualTo(allowed ? Rule.ALLOW_ENTRY : Rule.SCORE);
    }

    @ParameterizedTest
    @CsvSource({
        "::ffff:192.0.2.1,true",
        "[IPv6:2001:DB8:0:0:0:0:0:7],true",
        "2001:db8::7%eth0,true",
        "2001:db9::7,false",
        "192.0.3.1,false",
        "unknown,false",
        "192.0.2.0/24,false"
    })
    void aClientIsMatchedInAnySpelling(String client, boolean blocked) {
        host.block(Host.DOMAIN, "192.0.2.%").block(Host.DOMAIN, "2001:db8::/32").block(Host.DOMAIN, "::/8");
        assertThat(host.ruleFor("", client)).isEqualTo(blocked ? Rule.BLOCK_ENTRY : Rule.NO_SCORE);
    }

    @ParameterizedTest
    @CsvSource({
        "@straße.example,a@xn--strae-oqa.example,true",
        "@straße.example,a@strasse.example,false",
        "@%.bücher.example,a@x.BÜCHER.example,true",
        "@büch%.example,a@xn--bcher-kva.example,true",
        "@b%r.example,a@bücher.example,false",
        "?@x.example,😀@x.example,true"
    })
    void internationalNamesMatchInEitherForm(String pattern, String sender, boolean blocked) {
        assertThat(host.block(Host.DOMAIN, pattern).ruleFor(sender))
                .isEqualTo(blocked ? Rule.BLOCK_ENTRY : Rule.NO_SCORE);
    }

    @Test
    void paddingAnAddressEvadesNoDomainEntry() {
        host.block(Host.DOMAIN, "*a".repeat(8) + "b@shop.example").block(Host.DOMAIN, "@%.shop.example");
        assertThat(host.ruleFor("a".repeat(500_000) + "@" + "a.".repeat(200_000) + "shop.example"))
                .isEqualTo(Rule.BLOCK_ENTRY);
    }

    @Test
    void theTraceSaysWhyEachEntryWonOrLost() {
        host.allow(Host.ANN, "*@sh*.example")
                .block(Host.DOMAIN, "%.example")
                .allow(Host.DOMAIN, "ads@mail.example")
                .put(Host.entry(Host.ANN, Kind.BLOCK, "friend@shop.example", false, Host.NOW))
                .put(Host.entry(Host.ACCOUNT, Kind.BLOCK, "shop.example", true, Host.NOW.plusMillis(1)))
                .block(Scope.domain(4), "shop.example");
        Explanation explanation = host.explain(new Mail(
                "ann@example.com", "friend@shop.example", "ads@mail.example, b@else.example", null, null, null, null));
        assertThat(explanation.summary())
                .isEqualTo(
                        "The message is spam and goes to the Spam folder. The enforced block entry shop.example of account:12 matches the envelope sender friend@shop.example.");
        assertThat(explanation.trace().get(1).entries())
                .extracting(entry -> entry.spelling() + " " + entry.outcome().spelling())
                .containsExactly(
                        "shop.example won",
                        "friend@shop.example expired",
                        "*@sh*.example lost",
                        "ads@mail.example withheld",
                        "%.example lost");
    }

    @Test
    void anEntryThatStaysKeepsDecidingWhileOthersComeAndGo() throws Exception {
        host.block(Host.DOMAIN, "*@*.shop.example");
        CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> {
            for (int i = 0; i < 40_000; i++) {
                host.view.put(Host.entry(Host.DOMAIN, Kind.ALLOW, "*@*.shop" + i + ".example", false, null));
                host.view.remove("entry:domain-spam:domain:3:allow:*@*.shop" + i / 2 + ".example");
            }
        });
        do {
            assertThat(host.view
                            .decide(Mail.ofEnvelope("ann@example.com", "a@x.shop.example", null), Host.NOW)
                            .verdict())
                    .isEqualTo(Verdict.SPAM);
        } while (!writer.isDone());
        writer.get();
    }

    @Test
    void twoWildcardsWithOneHashMatchTheirOwnSendersAndAreRemovedApart() {
        List<String> names = namesWhoseWildcardsCollide();
        String kept = names.get(0);
        String removed = names.get(1);

        host.block(Host.DOMAIN, kept + "*@shop.example");
        assertThat(host.ruleFor(removed + "@shop.example")).isEqualTo(Rule.NO_SCORE);
        host.allow(Host.DOMAIN, removed + "*@shop.example");
        assertThat(host.ruleFor(removed + "@shop.example")).isEqualTo(Rule.ALLOW_ENTRY);
        host.remove("entry:domain-spam:domain:3:allow:" + removed + "*@shop.example");

        assertThat(host.ruleFor(kept + "@shop.example")).isEqualTo(Rule.BLOCK_ENTRY);
        assertThat(host.ruleFor(removed + "@shop.example")).isEqualTo(Rule.NO_SCORE);
    }

    /** The hash's seed differs from run to run. About 80,000 tries find a pair. */
    private static List<String> namesWhoseWildcardsCollide() {
        Map<Integer, String> seen = new HashMap<>();
        for (int n = 0; ; n++) {
            String name = "n" + n + "x";
            int hash = new PackedTable()
                    .add(Key.of(name + "*@shop.example"), new byte[0])
                    .hash();
            String earlier = seen.put(hash, name);
            if (earlier != null) {
                return List.of(earlier, name);
            }
        }
    }
}
