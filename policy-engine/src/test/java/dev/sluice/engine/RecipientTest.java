package dev.sluice.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.events.address.DomainName;
import dev.sluice.events.address.RecipientDelimiters;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.directory.MailboxType;
import dev.sluice.events.directory.UserType;
import dev.sluice.events.topic.Json;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecipientTest {
    private static final Domain OTHER = new Domain(4, 12, DomainName.parse("bücher.example"), null);
    private final Host host = new Host().tolerance(Host.ANN, 10, 10);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ANN@Example.COM.",
                "ann+news@example.com",
                "sales@example.com",
                "sales+x@twin.example",
                "<\"ann\"@example.com>",
                "info@BÜCHER.example"
            })
    void anAliasAnAliasDomainAndATagGetTheRealMailboxsPolicy(String recipient) {
        host.aliasOfAnn("sales", Host.EXAMPLE)
                .put(Merge.domain(OTHER, List.of()))
                .aliasOfAnn("info", OTHER)
                .put(Merge.domainAlias(new Domain(8, 12, DomainName.parse("twin.example"), 3L), Host.EXAMPLE));
        assertThat(host.scored(recipient, "1").reason().scope()).isEqualTo("mailbox:ann@example.com");
    }

    @Test
    void annsPolicyReachesJoannOnlyThroughTheCatchAll() {
        assertThat(host.scored("joann@example.com", "1").verdict()).isEqualTo(Verdict.CLEAN);
        host.aliasOfAnn("*", Host.EXAMPLE);
        assertThat(host.scored("joann@example.com", "1").verdict()).isEqualTo(Verdict.SPAM);
        assertThat(host.scored("\"odd name\"@example.com", "1").verdict()).isEqualTo(Verdict.SPAM);
        assertThat(host.scored("bob+x@example.com", "1").verdict()).isEqualTo(Verdict.CLEAN);
    }

    @ParameterizedTest
    @CsvSource({
        "-, ann-shop, ann",
        "-, ann+shop, ann+shop",
        "+-, ann-a+b, ann",
        "-, ann-marie, ann-marie",
        "'', ann+x, ann+x",
        "-, -ann, -ann"
    })
    void aTagStartsAtTheFirstOfTheHostsDelimitersUnlessTheWholeNameExists(
            String delimiters, String name, String mailbox) {
        host.mailbox("ann-marie", UserType.USER, MailboxType.STANDARD);
        host.view.useDelimiters(RecipientDelimiters.parse(delimiters));
        assertThat(host.view.policy(name + "@example.com").orElseThrow().recipient())
                .isEqualTo(mailbox + "@example.com");
    }

    @ParameterizedTest
    @ValueSource(strings = {"+,-", "+ -", "x", "@", "\"+\""})
    void delimitersThatCannotBeMeantAreRefused(String typed) {
        assertThatThrownBy(() -> RecipientDelimiters.parse(typed)).hasMessageContaining("as in +-");
    }

    @Test
    void aMailboxWithAPlusInItsNameComesBeforeTheTag() {
        host.mailbox("ann+shop", UserType.USER, MailboxType.STANDARD);
        assertThat(host.scored("ann+shop@example.com", "1").verdict()).isEqualTo(Verdict.CLEAN);
    }

    @Test
    void aNewDomainUnderAnOldNameInheritsNoMailboxOrAlias() {
        host.aliasOfAnn("*", Host.EXAMPLE)
                .put(Merge.domainAlias(new Domain(8, 12, DomainName.parse("twin.example"), 3L), Host.EXAMPLE));
        host.put(Merge.domain(new Domain(99, 13, Host.EXAMPLE.name(), null), List.of()));
        assertThat(host.scored("ann@example.com", "1").verdict()).isEqualTo(Verdict.CLEAN);
        assertThat(host.scored("ann@twin.example", "1").reason().rule()).isEqualTo(Rule.UNKNOWN_RECIPIENT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ann@else.example", "ann@sub.example.com", "postmaster", ""})
    void mailThatIsNotHostedIsClean(String recipient) {
        assertThat(host.scored(recipient, "50")).isEqualTo(Decision.UNKNOWN_RECIPIENT);
    }

    @Test
    void theReportNamesWhereEachSettingCameFrom() {
        Host fresh = new Host()
                .tolerance(Host.GROUP, 200, 350)
                .allow(Host.DOMAIN, "a.example")
                .block(Host.DOMAIN, "b.example")
                .block(Host.DOMAIN, "192.0.2.%");
        assertThat(Json.write(fresh.view.report("ann+x@example.com").orElseThrow()))
                .startsWith("""
                    {"recipient":"ann@example.com","threshold":{"min":200,"max":350,"location":"subject","text":"[?]","from":"group:7","source":"tolerance"},\
                    "filter":{"level":"on","from":"provider","source":"default"},"spamAction":{"type":"to_folder","from":"provider","source":"default"},"folderCleaner":null,""")
                .contains("\"use_bayes\":\"1\"")
                .endsWith("\"lists\":[{\"scope\":\"domain:example.com\",\"allow\":1,\"block\":2}]}");
    }
}
