package dev.sluice.system.benchmark.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.system.benchmark.data.Query;
import java.util.List;

/** A request, and bytes that its right answer holds. */
public record Exchange(byte[] request, byte[] expected) {
    public static Exchange of(String request, String expected) {
        return new Exchange(request.getBytes(UTF_8), expected.getBytes(UTF_8));
    }

    /** A request as Postfix 3.7 sends it at RCPT TO. */
    public static Exchange policy(Query query) {
        return of(
                """
        request=smtpd_access_policy
        protocol_state=RCPT
        protocol_name=ESMTP
        client_address=%s
        client_name=mail.sender.example
        client_port=52814
        reverse_client_name=mail.sender.example
        server_address=192.0.2.25
        server_port=25
        helo_name=mail.sender.example
        sender=%s
        recipient=%s
        recipient_count=0
        queue_id=
        instance=1a2b.6762f1c3.9d4e1.0
        size=18342
        etrn_domain=
        stress=
        sasl_method=
        sasl_username=
        sasl_sender=
        ccert_subject=
        ccert_issuer=
        ccert_fingerprint=
        ccert_pubkey_fingerprint=
        encryption_protocol=TLSv1.3
        encryption_cipher=TLS_AES_256_GCM_SHA384
        encryption_keysize=256
        policy_context=

        """.formatted(query.client(), query.sender(), query.recipient()),
                query.choose("action=REJECT", "action=DUNNO", "action=DUNNO"));
    }

    /** Each of the {@code headers} is a line without its end. */
    public static Exchange http(String methodAndPath, List<String> headers, String body, String expected) {
        return of(
                "%s HTTP/1.1\r\nHost: localhost\r\n%s\r\nContent-Length: %d\r\n\r\n%s"
                        .formatted(methodAndPath, String.join("\r\n", headers), body.getBytes(UTF_8).length, body),
                expected);
    }
}
