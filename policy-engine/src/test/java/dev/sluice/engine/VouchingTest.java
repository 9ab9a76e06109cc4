package dev.sluice.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.address.DomainName;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.list.Kind;
import java.math.BigDecimal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** When an allow entry needs SPF or DMARC to vouch for the sender. */
class VouchingTest {
    private final Host host = new Host();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        a@bank.example     |                | pass     |      | true
        a@bank.example     |                |          |      | false
        a@bank.example     |                | softfail | pass | false
        bounce@esp.example | a@bank.example | fail     | pass | true
        bounce@esp.example | a@bank.example | pass     | none | false
        b@bank.example     | a@bank.example | pass     | none | true
        b@bank.example     | a@bank.example | pass     | fail | false
        b@sub.bank.example | a@bank.example | pass     |      | false
        """)
    void aVerifiedEntryAllowsOnlyASenderThatIsVouchedFor(
            String sender, String from, String spf, String dmarc, boolean allowed) {
        host.put(Host.entry(Host.ANN, Kind.ALLOW, "a@bank.example", false, null, true));

        assertThat(rule(sender, from, spf, dmarc)).isEqualTo(allowed ? Rule.ALLOW_ENTRY : Rule.SCORE);
    }

    @Test
    void aVerifiedEntryExpiresAtItsOwnTime() {
        host.put(Host.entry(Host.ANN, Kind.ALLOW, "a@bank.example", false, Host.NOW.plusSeconds(1), true));
        host.put(Host.entry(Host.ANN, Kind.ALLOW, "b@bank.example", false, Host.NOW, true));

        assertThat(rule("a@bank.example", null, "pass", null)).isEqualTo(Rule.ALLOW_ENTRY);
        assertThat(rule("b@bank.example", null, "pass", null)).isEqualTo(Rule.SCORE);
    }

    @Test
    void beforeTheChecksABlockYieldsToAVerifiedEntryThatCouldBeatIt() {
        host.block(Host.DOMAIN, "bank.example")
                .put(Host.entry(Host.ANN, Kind.ALLOW, "a@bank.example", false, null, true));

        assertThat(host.view
                        .decideBeforeChecks(Mail.ofEnvelope("ann@example.com", "a@bank.example", null), Host.NOW)
                        .verdict())
                .isEqualTo(Verdict.CLEAN);
        assertThat(host.view
                        .decideBeforeChecks(Mail.ofEnvelope("ann@example.com", "b@bank.example", null), Host.NOW)
                        .verdict())
                .isEqualTo(Verdict.SPAM);
        assertThat(rule("a@bank.example", null, "none", null)).isEqualTo(Rule.BLOCK_ENTRY);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        example.com     | bob@example.com |                 |          |      | true
        example.com     | bob@example.com |                 | none     | NONE | true
        example.com     | bob@example.com |                 | pass     |      | true
        example.com     | bob@example.com |                 | softfail |      | false
        *@exam*.com     | bob@example.com |                 | neutral  |      | false
        bob@example.com | bob@example.com |                 | softfail |      | true
        example.com     | a@else.example  | bob@example.com | pass     | none | false
        example.com     | a@else.example  | bob@example.com | pass     | pass | true
        myexample.com   | a@myexample.com |                 | softfail |      | true
        """)
    void onesOwnDomainMustBeVouchedForOnceThereIsAResult(
            String pattern, String sender, String from, String spf, String dmarc, boolean allowed) {
        host.allow(Host.DOMAIN, pattern);

        assertThat(rule(sender, from, spf, dmarc)).isEqualTo(allowed ? Rule.ALLOW_ENTRY : Rule.SCORE);
    }

    @Test
    void theAliasDomainThatMailWasSentToIsOnesOwnToo() {
        host.put(Merge.domainAlias(new Domain(4, 12, DomainName.parse("example.org"), 3L), Host.EXAMPLE));
        host.allow(Host.DOMAIN, "example.org");

        Mail mail = new Mail("ann@example.org", "bob@example.org", null, null, BigDecimal.TEN, "softfail", null);

        assertThat(host.decide(mail).reason().rule()).isEqualTo(Rule.SCORE);
    }

    @ParameterizedTest
    @CsvSource({"talk-bounces@lists.example,true", "lists.example,false", "talk-*@lists.example,false"})
    void aMailingListWhoseAuthorFailsDmarcIsAllowedByItsAddress(String pattern, boolean allowed) {
        host.allow(Host.ANN, pattern);

        assertThat(rule("talk-bounces+7@lists.example", "a@else.example", "pass", "fail"))
                .isEqualTo(allowed ? Rule.ALLOW_ENTRY : Rule.SCORE);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "=?UTF-8?B?U2hvcCA8bmV3c0BzaG9wLmV4YW1wbGU+?=",
                "\"=?UTF-8?B?U2hvcCA8bmV3c0BzaG9wLmV4YW1wbGU+?=\"",
                "=?utf-8?q?Shop_=3Cnews=40sh?= =?utf-8?q?op.example=3E?=",
                "=?utf-8?q?Shop_<news@shop.example>?=",
                "=?no-such-charset?q?news=40shop.example?=",
                "=?utf-8?q?=00news=40shop.example?="
            })
    void aFromThatIsEncodedWholeIsBlockedAndNeverAllowed(String from) {
        host.allow(Host.ANN, "news@shop.example");
        assertThat(rule("a@else.example", from, "pass", "pass")).isEqualTo(Rule.SCORE);

        host.block(Host.DOMAIN, "shop.example");
        assertThat(rule("a@else.example", from, "pass", "pass")).isEqualTo(Rule.BLOCK_ENTRY);
    }

    @Test
    void anEncodedNameBesideARealAddressIsOnlyAName() {
        host.allow(Host.DOMAIN, "a@else.example").block(Host.ANN, "shop.example");

        assertThat(rule("", "=?utf-8?q?news=40shop.example?= <a@else.example>", null, null))
                .isEqualTo(Rule.ALLOW_ENTRY);
    }

    private Rule rule(String sender, String from, String spf, String dmarc) {
        return host.decide(new Mail("ann@example.com", sender, from, null, BigDecimal.TEN, spf, dmarc))
                .reason()
                .rule();
    }
}
