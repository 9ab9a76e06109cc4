package dev.sluice.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.address.Address;
import dev.sluice.events.directory.MailboxType;
import dev.sluice.events.directory.UserType;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.DomainBlock;
import dev.sluice.events.settings.ExchangeMailboxBlock;
import dev.sluice.events.settings.FilterLevel;
import dev.sluice.events.settings.Handling;
import dev.sluice.events.settings.PreferencesBlock;
import dev.sluice.events.settings.Quarantine;
import dev.sluice.events.settings.QuarantineMode;
import dev.sluice.events.settings.SpamHandling;
import dev.sluice.events.settings.StandardMailboxBlock;
import dev.sluice.events.topic.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
    private static final Address BOB = Address.parse("bob@example.com");
    private static final Address BOSS = Address.parse("boss@example.com");
    private final Host host = new Host();

    @ParameterizedTest
    @CsvSource({
        "220,280,4.399,CLEAN",
        "220,280,4.4,POSSIBLE_SPAM",
        "220,280,5.6,POSSIBLE_SPAM",
        "220,280,5.601,SPAM",
        "0,100,-3,POSSIBLE_SPAM",
        "0,0,-3,SPAM",
        "1000,1000,999,CLEAN",
        "250,250,5,SPAM",
        "250,1000,999,POSSIBLE_SPAM",
        "115,115,2.3,SPAM",
        "55,110,2.2,POSSIBLE_SPAM",
        "220,280,1e999999999,SPAM",
        "220,280,1e-999999999,CLEAN"
    })
    void aScoreIsComparedExactly(int min, int max, String points, Verdict verdict) {
        assertThat(host.tolerance(Host.ANN, min, max)
                        .scored("ann@example.com", points)
                        .verdict())
                .isEqualTo(verdict);
    }

    @Test
    void eachNarrowerThresholdReplacesTheWiderOne() {
        List<String> from = new ArrayList<>();
        for (Scope scope : List.of(Scope.PROVIDER, Host.ACCOUNT, Host.DOMAIN, Host.GROUP)) {
            from.add(host.tolerance(scope, 50, 50)
                    .scored("ann@example.com", "1")
                    .reason()
                    .scope());
        }
        assertThat(from).containsExactly("provider", "account:12", "domain:example.com", "group:7");

        host.set(new PreferencesBlock(Host.ANN, Map.of("use_bayes", "0")));
        assertThat(host.scored("ann@example.com", "1").reason().scope()).isEqualTo("group:7");
        host.set(new PreferencesBlock(Host.ANN, Map.of("required_hits", "7")));
        assertThat(host.scored("ann@example.com", "7").verdict()).isEqualTo(Verdict.SPAM);
        assertThat(host.scored("ann@example.com", "6.9").verdict()).isEqualTo(Verdict.CLEAN);
        assertThat(host.tolerance(Host.ANN, 500, 600)
                        .scored("ann@example.com", "7")
                        .verdict())
                .isEqualTo(Verdict.CLEAN);
    }

    @Test
    void anEntryAndAThresholdOnOneMailboxBothApply() {
        host.tolerance(Host.ANN, 10, 10).allow(Host.ANN, "friend@shop.example");
        assertThat(host.ruleFor("friend@shop.example")).isEqualTo(Rule.ALLOW_ENTRY);
        assertThat(host.scored("ann@example.com", "1").verdict()).isEqualTo(Verdict.SPAM);
    }

    @Test
    void entriesComeBeforeTheFilterLevelAndTheMailboxsLevelBeforeTheDomains() {
        host.block(Host.DOMAIN, "bad@shop.example")
                .set(new DomainBlock(Host.DOMAIN, FilterLevel.OFF, Handling.DEFAULT, Quarantine.DEFAULT));
        assertThat(host.ruleFor("bad@shop.example")).isEqualTo(Rule.BLOCK_ENTRY);
        assertThat(host.scored("ann@example.com", "50").reason().rule()).isEqualTo(Rule.FILTER_OFF);
        host.set(new StandardMailboxBlock(
                Host.ANN, FilterLevel.EXCLUSIVE, new Handling(SpamHandling.TO_ADDRESS, null, BOB)));
        assertThat(Json.write(host.scored("ann@example.com", "-5"))).isEqualTo("""
            {"verdict":"spam","action":{"type":"forward","to":"bob@example.com"},"reason":{"rule":"exclusive","scope":"mailbox:ann@example.com","source":"domain-spam"}}""");
    }

    @ParameterizedTest
    @CsvSource({"TO_FOLDER,TO_FOLDER,", "DELETE,DISCARD,", "LABEL_SUBJECT,TAG_SUBJECT,[SPAM]"})
    void spamFollowsTheHandling(SpamHandling handling, Action.Type type, String text) {
        host.set(new DomainBlock(Host.DOMAIN, FilterLevel.ON, new Handling(handling, null, null), Quarantine.DEFAULT));
        assertThat(spam("unlisted")).isEqualTo(new Action(type, text, null, null));
    }

    @Test
    void exchangeSpamGoesToTheDomainsQuarantineOrTheMailboxsOwn() {
        Scope eve = host.mailbox("eve", UserType.USER, MailboxType.EXCHANGE);
        host.mailbox("all", UserType.MAILING_LIST, MailboxType.EXCHANGE);
        host.aliasOfAnn("*", Host.EXAMPLE)
                .set(new DomainBlock(
                        Host.DOMAIN,
                        FilterLevel.ON,
                        Handling.DEFAULT,
                        new Quarantine(QuarantineMode.NONUSER, BOB, BOSS)));
        assertThat(spam("all")).isEqualTo(quarantine("all", BOB));
        host.mailbox("quarantine", UserType.USER, MailboxType.STANDARD);
        assertThat(spam("all")).isEqualTo(quarantine("quarantine", BOB));
        assertThat(spam("eve")).isEqualTo(quarantine("eve", BOSS));
        host.set(new ExchangeMailboxBlock(eve, FilterLevel.ON, false, BOB));
        assertThat(spam("eve")).isEqualTo(quarantine("eve", BOB));
        host.set(new ExchangeMailboxBlock(eve, FilterLevel.ON, true, BOSS));
        assertThat(Json.write(spam("eve")))
                .isEqualTo(
                        "{\"type\":\"quarantine\",\"to\":\"quarantine@example.com\",\"notify\":\"bob@example.com\"}");
    }

    @Test
    void theKindOfAMailboxsOwnBlockBeatsTheDirectory() {
        Scope eve = host.mailbox("eve", UserType.USER, MailboxType.EXCHANGE);
        host.set(
                new StandardMailboxBlock(eve, FilterLevel.ON, Handling.DEFAULT),
                new ExchangeMailboxBlock(Host.ANN, FilterLevel.ON, false, null));
        assertThat(List.of(spam("eve").type(), spam("ann").type()))
                .containsExactly(Action.Type.TO_FOLDER, Action.Type.QUARANTINE);
    }

    private Action spam(String name) {
        return host.scored(name + "@example.com", "20").action();
    }

    private static Action quarantine(String name, Address owner) {
        return new Action(Action.Type.QUARANTINE, null, Address.parse(name + "@example.com"), owner);
    }
}
