package dev.sluice.edge.postfix;

import static dev.sluice.edge.postfix.Hosts.NO_CHOICES;
import static dev.sluice.edge.postfix.Hosts.plan;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.edge.net.HostPort;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanTest {
    private static final String PORT_25 = "smtp inet n - y - - smtpd";
    private static final HostPort POLICY = new HostPort("127.0.0.1", 10040);

    @Test
    void everyWayInFromPort25IsFilteredAndSubmissionIsNot() {
        Config installed = plan(
                        Hosts.with(
                                "192.0.2.1:smtp inet n - y - 1 postscreen -o smtpd_service_name=after",
                                "after pass - - y - - smtpd",
                                "[::1]:25 inet n - y - - smtpd",
                                "submission inet n - y - - smtpd"),
                        NO_CHOICES)
                .result();
        assertThat(installed
                        .running("smtpd")
                        .filter(service ->
                                !installed.value(service, "content_filter").isEmpty())
                        .map(Service::name))
                .containsExactly("after", "[::1]:25");
    }

    @Test
    void aPlanForItsOwnResultChangesNothingAndRemembersThePorts() {
        Config host = Hosts.with(PORT_25, "local unix - n n - - local")
                .with("sender_canonical_maps", "tcp:localhost:10001")
                .with("receive_override_options", "no_address_mappings, no_milters");
        Plan first = plan(
                host, new Wiring.Choices(null, HostPort.parse("[::1]:2025"), HostPort.parse("[::1]:2026"), 2030, null));
        Plan second = plan(first.result(), NO_CHOICES);
        assertThat(first.risks()).isNotEmpty();
        assertThat(second.risks()).isEmpty();
        assertThat(second.result()).isEqualTo(first.result());
        assertThat(new Undo(host, first.result(), null).from(second.result())).isEqualTo(host);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        smtp inet n - y - - smtpd -o content_filter=amavis:[127.0.0.1]:10024 | another content filter, amavis
        smtp inet n - y - - smtpd -o smtpd_proxy_filter=127.0.0.1:10030      | Remove its smtpd_proxy_filter
        127.0.0.1:10025 inet n - y - - smtpd                                 | choose another with --filter
        10026 inet n - y - - smtpd                                           | choose another with --return
        127.0.0.1:10027 inet n - y - - smtpd                                 | choose another with --expanded-port
        smtp inet n - y - 1 postscreen                                       | no smtpd for port 25
        """)
    void whatSluiceWouldDisplaceIsRefusedWithTheWayOn(String service, String message) {
        assertThatThrownBy(() -> plan(Hosts.with(PORT_25, service), NO_CHOICES)).hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        ''                                                  | permit_mynetworks, permit_sasl_authenticated, CHECK
        permit_mynetworks reject_unauth_destination,        | permit_mynetworks reject_unauth_destination, permit_sasl_authenticated, CHECK
        permit_sasl_authenticated, permit                   | permit_sasl_authenticated, permit_mynetworks, CHECK, permit
        permit_auth_destination, reject                     | CHECK, permit_auth_destination, reject
        warn_if_reject reject, $tail                        | warn_if_reject reject, CHECK, $tail
        check_policy_service inet:127.0.0.1:10040, permit   | check_policy_service inet:127.0.0.1:10040, permit
        """)
    void thePolicyCheckStandsAsLateAsItIsStillReached(String list, String expected) {
        PolicyCheck check = new PolicyCheck(POLICY);
        assertThat(check.addTo(list, text -> text.replace("$tail", "permit_auth_destination reject")))
                .isEqualTo(expected.replace("CHECK", check.restriction()));
    }

    @Test
    void undoKeepsWhatTheAdminAddedToASettingThatSluiceChanged() {
        Config host = Hosts.with(PORT_25).with(PolicyCheck.RESTRICTIONS, "permit_auth_destination, reject");
        Config installed =
                plan(host, new Wiring.Choices(null, null, null, null, POLICY)).result();
        Config later = installed;
        for (String name : List.of(PolicyCheck.RESTRICTIONS, "message_drop_headers")) {
            later = later.with(name, "added, " + installed.raw(name));
        }
        assertThat(new Undo(host, installed, new PolicyCheck(POLICY))
                        .from(later)
                        .main())
                .containsOnly(
                        Map.entry(PolicyCheck.RESTRICTIONS, "added, permit_auth_destination, reject"),
                        Map.entry("message_drop_headers", "added,bcc,content-length,resent-bcc,return-path"));
    }
}
