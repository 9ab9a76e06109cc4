package dev.sluice.domainspam;

import static dev.sluice.launcher.process.Component.DOMAIN_SPAM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.equalTo;

import dev.sluice.events.topic.Json;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Eventually;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Tenant;
import io.quarkus.test.junit.QuarkusTest;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class SettingsIT extends ServiceIT {
    private static final String WHO = "someone@mail.com";

    private final String settings = tenant.spam("settings");

    @Test
    void theDefaultsDeleteNothing() {
        assertThat(get(settings).text()).isEqualTo("""
                {"filterLevel":"on","rsEmailSettings":{"spamHandling":"toFolder","hasFolderCleaner":false,"spamFolderAgeLimit":0,\
                "spamFolderNumLimit":0,"spamForwardingAddress":""},"exchangeSettings":{"forwardToDomainQuarantine":"off",\
                "quarantineOwner":"","defaultQuarantineOwner":null}}""");
    }

    @Test
    void settingsReadBackInBothFormats() {
        assertThat(put(
                                settings,
                                Map.of(
                                        "filterLevel",
                                        "on",
                                        "rsEmail.spamHandling",
                                        "toAddress",
                                        "rsEmail.spamForwardingAddress",
                                        WHO,
                                        "exchange.forwardToDomainQuarantine",
                                        "on",
                                        "exchange.quarantineOwner",
                                        WHO,
                                        "exchange.defaultQuarantineOwner",
                                        WHO))
                        .expect(200)
                        .text())
                .isEmpty();
        assertThat(get(settings).text()).isEqualTo("""
                {"filterLevel":"on","rsEmailSettings":{"spamHandling":"toAddress","hasFolderCleaner":false,"spamFolderAgeLimit":0,\
                "spamFolderNumLimit":0,"spamForwardingAddress":"WHO"},"exchangeSettings":{"forwardToDomainQuarantine":"on",\
                "quarantineOwner":"WHO","defaultQuarantineOwner":"WHO"}}""".replace("WHO", WHO));
        assertThat(xml(settings))
                .isEqualTo(document("domainSpamSettings", "DomainSpamSettings", """
                <filterLevel>on</filterLevel><rsEmailSettings><spamHandling>toAddress</spamHandling><hasFolderCleaner>false</hasFolderCleaner>\
                <spamFolderAgeLimit>0</spamFolderAgeLimit><spamFolderNumLimit>0</spamFolderNumLimit><spamForwardingAddress>WHO</spamForwardingAddress>\
                </rsEmailSettings><exchangeSettings><forwardToDomainQuarantine>on</forwardToDomainQuarantine><quarantineOwner>WHO</quarantineOwner>\
                <defaultQuarantineOwner>WHO</defaultQuarantineOwner></exchangeSettings>""".replace("WHO", WHO)));
    }

    @Test
    void theSpecsEditAsMeTurnsTheCleanerOn() {
        admin.newKey("account:" + tenant.accountId(), "write")
                .rackspace(
                        "PUT",
                        "/v0/customers/me/domains/" + tenant.domain() + "/spam/settings",
                        Map.of(
                                "filterLevel",
                                "on",
                                "rsEmail.spamHandling",
                                "toFolder",
                                "rsEmail.hasFolderCleaner",
                                "true",
                                "rsEmail.spamFolderAgeLimit",
                                "7",
                                "rsEmail.spamFolderNumLimit",
                                "100"))
                .expect(200);
        put(settings, Map.of("filterLevel", " OFF ")).expect(200);
        admin.given(settings)
                .accept("application/json")
                .get()
                .then()
                .statusCode(200)
                .body("filterLevel", equalTo("off"))
                .body("rsEmailSettings.hasFolderCleaner", equalTo(true))
                .body("rsEmailSettings.spamFolderAgeLimit", equalTo(7))
                .body("rsEmailSettings.spamFolderNumLimit", equalTo(100));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "filterLevel|high|Invalid FilterLevel: high. Input must be: on/off/exclusive",
                "rsEmail.spamHandling|nonuser|Invalid RSEmail SpamHandling: nonuser. Input must be: toFolder/delete/labelSubject/toAddress",
                "exchange.forwardToDomainQuarantine|delete|Invalid input for Exchange ForwardToDomainQuarantine: delete. Input must be: on/off/nonuser",
                "filterLevel|''|filterLevel is required. Input must be: on/off/exclusive",
                "rsEmail.spamHandling|toAddress|rsEmail.spamForwardingAddress is required when rsEmail.spamHandling is toAddress",
                "rsEmail.spamFolderAgeLimit|-1|rsEmail.spamFolderAgeLimit must be a whole number from 0 to 2147483647, not \"-1\"",
                "overrideUserSettings|maybe|overrideUserSettings must be true or false, not \"maybe\""
            })
    void anInvalidEditSaysWhyAndChangesNothing(String field, String value, String message) {
        Map<String, String> form = new HashMap<>(Map.of("filterLevel", "off"));
        form.put(field, value);
        assertRefused(put(settings, form), message);
        assertThat(get(settings).json().path("filterLevel").asText()).isEqualTo("on");
    }

    @Test
    void echoedTextCannotBreakAHeaderOrTheXml() {
        Reply reply = admin.send("PUT", settings, Map.of("filterLevel", "<ö>\r\nSet-Cookie: a\u0000b"), Http.FORM)
                .expect(400);
        assertThat(reply.header("Set-Cookie")).isEmpty();
        assertThat(reply.header("x-error-message")).matches("[ -~]+");
        assertThat(reply.xml("message")).contains("<ö>");
        assertThat(reply.text()).contains("<badRequestFault ", "code=\"400\"");
    }

    @Test
    void fieldsOfAnotherHandlingAreDroppedAndEmptyOwnersChangeNothing() {
        put(
                        settings,
                        Map.of(
                                "filterLevel",
                                "on",
                                "exchange.quarantineOwner",
                                WHO,
                                "exchange.defaultQuarantineOwner",
                                WHO))
                .expect(200);
        admin.send(
                        "PUT",
                        settings,
                        "\uFEFF"
                                + Json.write(Map.of(
                                        "FilterLevel",
                                        "exclusive",
                                        "rsEmail.SpamHandling",
                                        "DELETE",
                                        "rsEmail.hasFolderCleaner",
                                        true,
                                        "rsEmail.spamFolderAgeLimit",
                                        7,
                                        "rsEmail.spamForwardingAddress",
                                        "unused",
                                        "exchange.quarantineOwner",
                                        "",
                                        "exchange.removeDefaultQuarantineOwner",
                                        "True")),
                        Http.JSON)
                .expect(200);
        assertThat(get(settings).text())
                .contains(
                        "\"delete\",\"hasFolderCleaner\":false,\"spamFolderAgeLimit\":0",
                        "\"spamForwardingAddress\":\"\"",
                        "\"quarantineOwner\":\"" + WHO,
                        "\"defaultQuarantineOwner\":null");
        put(settings, Map.of("filterLevel", "on", "exchange.removeQuarantineOwner", "true"))
                .expect(200);
        assertThat(get(settings).text()).doesNotContain(WHO);
    }

    @Test
    void whatWasReadCanBeSentBack() {
        admin.send("PUT", settings, get(settings).text().replace("toFolder", "labelSubject"), Http.JSON)
                .expect(200);
        admin.send("PUT", settings, xml(settings).replace(">off<", ">nonuser<"), "text/xml")
                .expect(200);
        assertThat(get(settings).text()).contains("labelSubject", "nonuser");
    }

    @Test
    void aMailboxReadsAsItsDomainUntilItHasItsOwnSettingsAndAgainAfterAnOverride() {
        String anns = tenant.spam("rs", "ann", "settings");
        put(settings, Map.of("filterLevel", "exclusive", "rsEmail.spamHandling", "labelSubject"))
                .expect(200);
        assertThat(xml(anns))
                .contains(
                        "<rsMailboxSpamSetting ",
                        "xmlns=\"urn:xml:RSMailboxSpamSetting\"",
                        ">exclusive<",
                        ">labelSubject<")
                .doesNotContain("exchange");
        put(anns, Map.of("filterLevel", "off")).expect(200);
        admin.rackspace("POST", tenant.spam("rs", "ann", "safelist/friend@shop.example"))
                .expect(200);
        put(settings, Map.of("filterLevel", "on", "rsEmail.spamHandling", "delete"))
                .expect(200);
        assertThat(get(anns).text()).contains("\"off\"", "labelSubject");
        Reply override = put(settings, Map.of("filterLevel", "on", "overrideUserSettings", "True"))
                .expect(200);
        assertThat(get(anns).text()).contains("\"on\"", "delete");
        assertThat(entries(tenant.spam("ex", "ann", "safelist"))).containsExactly("friend@shop.example");
        undo(admin, override).expect(200);
        assertThat(get(anns).text()).contains("\"off\"", "labelSubject");
    }

    @Test
    void eachResetUncoversTheNextOwner() {
        String anns = tenant.spam("rs", "ann", "settings");
        put(settings, Map.of("filterLevel", "exclusive")).expect(200);
        put(anns, Map.of("filterLevel", "off")).expect(200);
        assertThat(get(anns).header("X-Sluice-From")).isEqualTo("mailbox");
        admin.rackspace("DELETE", anns).expect(200);
        assertThat(get(anns).header("X-Sluice-From") + get(anns).text())
                .startsWith("domain{\"filterLevel\":\"exclusive");
        admin.rackspace("DELETE", settings).expect(200);
        assertThat(get(anns).header("X-Sluice-From") + get(anns).text()).startsWith("default{\"filterLevel\":\"on");
    }

    @Test
    void anExchangeMailboxHasItsOwnFields() {
        String anns = tenant.spam("ex", "ann", "settings");
        tenant.addUser(Map.of("name", "all", "user_type", "mailing_list"));
        put(settings, Map.of("filterLevel", "on", "exchange.forwardToDomainQuarantine", "nonuser"))
                .expect(200);
        assertThat(get(tenant.spam("ex", "all", "settings")).text()).contains("\"sendToDomainQuarantine\":true");
        assertThat(get(anns).text())
                .isEqualTo("{\"filterLevel\":\"on\",\"sendToDomainQuarantine\":false,\"quarantineOwner\":\"\"}");
        put(anns, Map.of("filterLevel", "on", "sendToDomainQuarantine", "yes", "quarantineOwner", WHO))
                .expect(200);
        assertThat(xml(anns))
                .isEqualTo(document(
                        "MailboxSpamSettings",
                        "MailboxSpamSettings",
                        "<filterLevel>on</filterLevel><sendToDomainQuarantine>true</sendToDomainQuarantine><quarantineOwner>"
                                + WHO + "</quarantineOwner>"));
        put(anns, Map.of("filterLevel", "off", "removeQuarantineOwner", "true")).expect(200);
        assertThat(get(anns).text())
                .isEqualTo("{\"filterLevel\":\"off\",\"sendToDomainQuarantine\":false,\"quarantineOwner\":\"\"}");
    }

    @Test
    void spamCannotBeForwardedToAnAliasOfTheSameMailbox() {
        tenant.addUser(Map.of("name", "info", "parent_id", tenant.annId()));
        Caller ann = admin.newKey("mailbox:" + tenant.ann(), "write");
        assertThat(Stream.of(tenant.at("info"), tenant.bob(), WHO)
                        .map(to -> ann.rackspace(
                                        "PUT",
                                        tenant.spam("rs", "ann", "settings"),
                                        Map.of(
                                                "filterLevel",
                                                "on",
                                                "rsEmail.spamHandling",
                                                "toAddress",
                                                "rsEmail.spamForwardingAddress",
                                                to))
                                .status()))
                .containsExactly(400, 200, 200);
    }

    @Test
    void onlyAValidWriteAddsAMailbox() {
        String eves = tenant.spam("rs", "eve+news", "settings");
        get(eves);
        for (String own : List.of(tenant.at("EVE"), tenant.at("eve+spam"))) {
            put(
                            eves,
                            Map.of(
                                    "filterLevel",
                                    "on",
                                    "rsEmail.spamHandling",
                                    "toAddress",
                                    "rsEmail.spamForwardingAddress",
                                    own))
                    .expect(400);
        }
        admin.rackspace("DELETE", tenant.spam("rs", "eve", "safelist/a@shop.example"))
                .expect(400);
        tenant.addUser(Map.of("name", "*", "parent_id", tenant.annId()));
        assertThat(users()).containsExactly("ann", "bob", "*");
        put(eves, Map.of("filterLevel", "off")).expect(200);
        assertThat(users()).containsExactly("ann", "bob", "*", "eve");
        assertThat(get(tenant.spam("rs", "ann", "settings")).text()).contains("\"on\"");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/v1/domains/D/spam/settings",
                "/v2/customers/me/domains/D./spam/settings/",
                "/v0/domains/D/rs/mailboxes/Ann/spam/settings?"
            })
    void aPathHasManySpellings(String path) {
        get(path.replace("D", tenant.domain().toUpperCase(Locale.ROOT)));
    }

    @Test
    void whatIsOutOfReachLooksLikeWhatDoesNotExist() {
        Tenant other = Tenant.create(admin);
        Caller otherTenant = admin.newKey("account:" + other.accountId(), "admin");
        String unknown = admin.rackspace("GET", "/v0/domains/x" + tenant.domain() + "/spam/settings")
                .expect(404)
                .text();
        assertThat(unknown).contains("itemNotFoundFault", "\"code\":404");
        assertThat(otherTenant.rackspace("GET", settings).expect(404).text()).isEqualTo(unknown);
        assertThat(admin.rackspace(
                                "GET", settings.replace("/" + tenant.accountId() + "/", "/" + other.accountId() + "/"))
                        .expect(404)
                        .text())
                .isEqualTo(unknown);
    }

    @Test
    void aKeyOverItsRateGetsRackspacesWords() {
        try (Running strict = DEPLOYMENT
                .replica(DOMAIN_SPAM, Map.of("SLUICE_LIMITS_REQUESTS_PER_SECOND", "1"))
                .start()) {
            Reply refused = Eventually.patiently()
                    .until(() -> admin.at(strict.url()).rackspace("GET", settings), reply -> reply.status() == 403);
            assertThat(refused.header("x-error-message")).isEqualTo("Exceeded request limits");
        }
    }

    @Test
    void aBodyOverTheLimitIsAnAppsFault() {
        assertThat(put(settings, Map.of("filterLevel", "x".repeat(1024 * 1024)))
                        .expect(413)
                        .json()
                        .at("/appsFault/message")
                        .asText())
                .contains("1048576");
    }

    @Test
    void aBadSignatureOrARoleThatMayNotWriteFailsAuthentication() {
        Map<String, String> headers = admin.signature();
        headers.put("User-Agent", "another");
        Caller reader = admin.newKey("domain:" + tenant.domain(), "read");
        for (Reply reply : List.of(
                admin.raw("GET", settings, null, headers),
                admin.raw("GET", settings, null, Map.of()),
                reader.rackspace("PUT", settings, Map.of("filterLevel", "off")))) {
            assertThat(reply.expect(403).header("x-error-message")).isEqualTo("Authentication failed.");
            assertThat(reply.text()).contains("unauthorizedFault");
        }
    }
}
