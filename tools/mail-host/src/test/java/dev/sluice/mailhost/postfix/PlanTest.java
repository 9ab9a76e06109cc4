package dev.sluice.mailhost.postfix;

import static dev.sluice.mailhost.postfix.Hosts.NO_CHOICES;
import static dev.sluice.mailhost.postfix.Hosts.plan;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.mail.net.HostPort;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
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
                host,
                new Wiring.Choices(
                        null, HostPort.parse("[::1]:2025"), HostPort.parse("[::1]:2026"), 2030, null, null, false));
        Plan second = plan(first.result(), NO_CHOICES);
        assertThat(first.risks()).isNotEmpty();
        assertThat(second.risks()).isEmpty();
        assertThat(second.result()).isEqualTo(first.result());
        assertThat(new Undo(host, first.result(), null).from(second.result())).isEqualTo(host);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        submission inet n - y - - smtpd                                                  | fault
        pickup unix n - y 60 1 pickup                                                    | fault
        pickup unix n - y 60 1 pickup -o receive_override_options=no_address_mappings    | fault
        127.0.0.1:2525 inet n - y - - smtpd                                              | fault
        127.0.0.1:2525 inet n - y - - smtpd -o receive_override_options=no_address_mappings | note
        submission inet n - y - - smtpd -o content_filter=amavis:[127.0.0.1]:10024       | note
        submission inet n - y - - smtpd -o smtpd_proxy_filter=127.0.0.1:10030            |
        submission inet n - y - - smtpd -o receive_override_options=no_milters           |
        """)
    void mailThatNothingWouldExpandIsNamed(String line, String finding) {
        Service service = Service.parse(line);
        Config installed = plan(Hosts.with(PORT_25).with("receive_override_options", "no_address_mappings"), NO_CHOICES)
                .result();
        Plan plan = plan(installed.with(service), NO_CHOICES);
        assertThat(plan.risks())
                .hasSize("fault".equals(finding) ? 1 : 0)
                .allMatch(risk -> risk.startsWith(service.key()));
        assertThat(plan.notes()).hasSize("note".equals(finding) ? 1 : 0);
        assertThat(plan(plan.result(), NO_CHOICES).risks()).isEmpty();
    }

    @Test
    void aReplacedFilterGoesWhereverItIsNamedAndAnotherStays() {
        Config host = Hosts.with(
                        PORT_25,
                        "pickup unix n - y 60 1 pickup",
                        "smtps inet n - y - - smtpd -o content_filter=amavis:[127.0.0.1]:10024",
                        "submission inet n - y - - smtpd -o content_filter=amavis:[127.0.0.1]:10030")
                .with("content_filter", "amavis:[127.0.0.1]:10024");
        Config installed = plan(host, new Wiring.Choices(null, null, null, null, null, null, true))
                .result();
        assertThat(Stream.of("smtp/inet", "pickup/unix", "smtps/inet", "submission/inet")
                        .map(key -> installed.value(installed.services().get(key), "content_filter")))
                .containsExactly("sluice-lmtp:inet:[127.0.0.1]:10025", "", "", "amavis:[127.0.0.1]:10030");
        assertThat(new Undo(host, installed, null).from(installed)).isEqualTo(host);
    }

    @Test
    void aFilterThatMovesToAnotherHostMayGiveMailBack() {
        Config config = plan(Hosts.with(PORT_25), NO_CHOICES).result();
        for (String filter : List.of("localhost:10025", "192.0.2.9:10025", "[2001:db8::9]:10025", "192.0.2.9:10035")) {
            config = plan(config, new Wiring.Choices(null, HostPort.parse(filter), null, null, null, null, false))
                    .result();
        }
        assertThat(config.raw("sluice_networks")).isEqualTo("127.0.0.0/8, [::1]/128, 192.0.2.9, [2001:db8::9]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        smtp inet n - y - - smtpd -o content_filter=amavis:[127.0.0.1]:10024 | Run install with --replace-filter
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
        Config installed = plan(host, new Wiring.Choices(null, null, null, null, POLICY, null, false))
                .result();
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

    @Test
    void theMilterComesAfterTheHostsOwnOnPort25AloneAndIsUndone() {
        Config host =
                Hosts.with(PORT_25, "submission inet n - n - - smtpd").with("smtpd_milters", "inet:localhost:8891");
        Config installed = plan(
                        host,
                        new Wiring.Choices(null, null, null, null, null, HostPort.parse("127.0.0.1:10028"), false))
                .result();
        assertThat(installed.value(installed.service("smtp", "inet").orElseThrow(), "smtpd_milters"))
                .startsWith("inet:localhost:8891,{ inet:127.0.0.1:10028, default_action=accept");
        assertThat(installed.value(installed.service("submission", "inet").orElseThrow(), "smtpd_milters"))
                .isEqualTo("inet:localhost:8891,");
        assertThat(plan(installed, NO_CHOICES).result()).isEqualTo(installed);
        Config edited = installed.with("smtpd_milters", installed.raw("smtpd_milters") + ",inet:localhost:8893");
        assertThat(new Undo(host, installed, null).from(edited))
                .isEqualTo(host.with("smtpd_milters", "inet:localhost:8891,inet:localhost:8893"));
    }
}
