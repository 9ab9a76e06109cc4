package dev.sluice.spamassassin;

import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.Source;
import dev.sluice.events.topic.Topics;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class ListsIT extends ServiceIT {
    @Test
    void theSpecsUserWhitelistReadsBackSorted() {
        for (String mask : List.of("first.last@second.domain.com", "*@Marvel.com", "*@*.whitelisted.com")) {
            assertThat(isDone("setAddressWhitelist", Map.of("email", tenant.ann(), "emailmask", mask)))
                    .isTrue();
        }
        assertThat(isDone("setAddressWhitelist", Map.of("email", tenant.ann(), "emailmask", "marvel.com")))
                .isFalse();
        assertThat(admin.torne("getUserWhiteList", Map.of("email", tenant.ann()))
                        .text())
                .isEqualTo(
                        "{\"getUserWhiteListResponse\":[\"*@*.whitelisted.com\",\"*@marvel.com\",\"first.last@second.domain.com\"]}");
        assertThat(list("getUserWhiteList", Map.of("email", tenant.bob()))).isEmpty();
        Map<String, String> marvel = Map.of("email", tenant.ann(), "emailmask", "@marvel.com");
        assertThat(List.of(isDone("removeAddressWhiteList", marvel), isDone("removeAddressWhiteList", marvel)))
                .containsExactly(true, false);
    }

    @Test
    void theSpecsGlobalWhitelistComesInPairs() {
        List<String> hosts = List.of("youtube.com", "EFF.org", "jetbrains.com", "facebookmail.com");
        hosts.forEach(host -> assertThat(isDone("setGlobalWhitelistHost", Map.of("host", host)))
                .isTrue());
        assertThat(isDone("setGlobalWhitelistHost", Map.of("host", "*@*.eff.org")))
                .isFalse();
        assertThat(list("getGlobalWhiteList", Map.of()))
                .containsExactly(
                        "*@*.eff.org",
                        "*@*.facebookmail.com",
                        "*@*.jetbrains.com",
                        "*@*.youtube.com",
                        "*@eff.org",
                        "*@facebookmail.com",
                        "*@jetbrains.com",
                        "*@youtube.com");
        hosts.forEach(host -> assertThat(isDone("delGlobalWhitelistHost", Map.of("host", host)))
                .isTrue());
        assertThat(isDone("delGlobalWhitelistHost", Map.of("host", "eff.org"))).isFalse();
        assertThat(list("getGlobalWhiteList", Map.of())).isEmpty();
    }

    @Test
    void theSpecsGlobalBlacklistKeepsItsSpellings() {
        List<String> masks =
                List.of("*yachtmarket*", "@fritt-val.se", "@nam-mail.com", "@tilbud-nu.net", "d.green@virgin.net");
        masks.forEach(mask -> assertThat(isDone("setGlobalBlackListSender", Map.of("emailmask", mask)))
                .isTrue());
        assertThat(list("getGlobalBlackListSender", Map.of())).isEqualTo(masks);
        masks.forEach(mask -> assertThat(isDone("delGlobalBlackListSender", Map.of("emailmask", mask)))
                .isTrue());
    }

    @ParameterizedTest
    @CsvSource({"*@*.*,everyone", "192.0.2.7,IP", "*a*a*a*a*a*a*a*a*a@shop.example,8", "'',required"})
    void anInvalidMaskIsRefusedAndAddsNoMailbox(String mask, String cause) {
        assertThat(fault(admin.torne("setAddressWhitelist", Map.of("email", tenant.at("eve"), "emailmask", mask)), 400))
                .contains("emailmask", cause);
        assertThat(admin.mailprotector("GET", "/domains/" + tenant.domainId() + "/users.xml")
                        .xmlAll("name"))
                .doesNotContain("eve");
    }

    @ParameterizedTest
    @ValueSource(strings = {"com", "*", "a@shop.example", "sh*p.example"})
    void aGlobalHostIsOneDomain(String host) {
        fault(admin.torne("setGlobalWhitelistHost", Map.of("host", host)), 400);
    }

    @Test
    void aWriteFindsOrAddsItsMailbox() {
        tenant.addUser(Map.of("name", "sales", "parent_id", tenant.annId()));
        for (String name : List.of("ann+news", "Sales", "eve")) {
            assertThat(isDone(
                            "setAddressWhitelist",
                            Map.of("email", tenant.at(name), "emailmask", name + "@shop.example")))
                    .isTrue();
        }
        assertThat(list("getUserWhiteList", Map.of("email", tenant.ann())))
                .containsExactly("ann+news@shop.example", "sales@shop.example");
        assertThat(list("getUserWhiteList", Map.of("email", tenant.at("eve")))).containsExactly("eve@shop.example");
    }

    @Test
    void aDeleteInTheDirectoryPurgesTheWhitelist() {
        isDone("setAddressWhitelist", Map.of("email", tenant.ann(), "emailmask", "a@x.example"));
        admin.mailprotector("DELETE", "/accounts/" + tenant.accountId() + ".xml")
                .expect(200);
        eventually(() -> assertThat(DEPLOYMENT
                        .topic(Topics.policy(Source.SPAMASSASSIN))
                        .latest()
                        .get("entry:mailbox:" + tenant.annId() + ":allow:a@x.example"))
                .contains("before")
                .doesNotContain("after"));
    }
}
