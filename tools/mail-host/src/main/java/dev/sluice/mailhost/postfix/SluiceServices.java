package dev.sluice.mailhost.postfix;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The options of the services that Sluice adds. A service inherits from main.cf whatever it does not set, so each names
 * every setting of the host's that could stall, refuse or change mail between Postfix and the filter.
 */
final class SluiceServices {
    static final String TRANSPORT = "sluice-lmtp";

    /** Release 0.1.0's SMTP transport. Mail in the queue may still name it. */
    static final String OLD_TRANSPORT = "sluice";

    static final String CLEANUP = "sluice-cleanup";
    static final String EXPANDED_CLEANUP = "sluice-expanded-cleanup";

    private SluiceServices() {}

    /** {@code protocol} is {@code lmtp} or {@code smtp}. */
    static Map<String, String> transport(String protocol) {
        return options("""
            *_send_xforward_command=yes
            *_data_done_timeout=1200s
            *_bind_address=0.0.0.0
            *_bind_address6=::
            *_tls_security_level=none
            *_tls_wrappermode=no
            *_tls_policy_maps=
            *_sasl_auth_enable=no
            *_fallback_relay=
            *_discard_HELLO_keywords=
            *_discard_HELLO_keyword_address_maps=
            *_generic_maps=
            *_header_checks=
            *_mime_header_checks=
            *_nested_header_checks=
            *_body_checks=
            *_reply_filter=
            *_delivery_status_filter=
            *_line_length_limit=0
            disable_mime_output_conversion=yes
            soft_bounce=yes
            """.replace("*", protocol).replace("HELLO", protocol.equals("lmtp") ? "lhlo" : "ehlo"));
    }

    static Map<String, String> returnPort() {
        return options("""
            syslog_name=postfix/sluice
            content_filter=
            smtpd_proxy_filter=
            cleanup_service_name=%s
            receive_override_options=no_header_body_checks,no_milters
            smtpd_banner=$sluice_banner
            mynetworks=$sluice_networks
            smtpd_authorized_xforward_hosts=$sluice_networks
            smtpd_client_restrictions=
            smtpd_helo_restrictions=
            smtpd_sender_restrictions=
            smtpd_relay_restrictions=permit_mynetworks,reject
            smtpd_recipient_restrictions=
            smtpd_data_restrictions=
            smtpd_end_of_data_restrictions=
            smtpd_reject_unlisted_sender=no
            strict_rfc821_envelopes=no
            smtpd_tls_security_level=none
            smtpd_tls_wrappermode=no
            smtpd_sasl_auth_enable=no
            smtpd_upstream_proxy_protocol=
            smtpd_command_filter=
            smtpd_discard_ehlo_keywords=
            smtpd_discard_ehlo_keyword_address_maps=
            smtpd_peername_lookup=no
            smtpd_client_event_limit_exceptions=static:all
            smtpd_recipient_limit=1000
            smtpd_error_sleep_time=0
            smtpd_soft_error_limit=1001
            smtpd_hard_error_limit=1001
            local_header_rewrite_clients=
            message_size_limit=0
            """.formatted(CLEANUP));
    }

    /** Its recipients were accepted on port 25. One that does not exist is to bounce later, as it would with no filter. */
    static Map<String, String> expandedReturnPort() {
        Map<String, String> options = returnPort();
        options.put("cleanup_service_name", EXPANDED_CLEANUP);
        options.put("receive_override_options", "no_header_body_checks,no_milters,no_unknown_recipient_checks");
        return options;
    }

    /** A message just under the size limit must still fit with Sluice's header, and has had its blind copies. */
    static Map<String, String> cleanup() {
        return options("""
            message_size_limit=0
            message_drop_headers=
            always_bcc=
            sender_bcc_maps=
            in_flow_delay=0
            """);
    }

    static Map<String, String> expandedCleanup() {
        Map<String, String> options = cleanup();
        options.putAll(options("""
            recipient_bcc_maps=
            virtual_alias_maps=
            canonical_maps=
            recipient_canonical_maps=
            masquerade_domains=
            """));
        return options;
    }

    private static Map<String, String> options(String lines) {
        Map<String, String> options = new LinkedHashMap<>();
        lines.lines().map(line -> line.split("=", 2)).forEach(parts -> options.put(parts[0], parts[1]));
        return options;
    }
}
