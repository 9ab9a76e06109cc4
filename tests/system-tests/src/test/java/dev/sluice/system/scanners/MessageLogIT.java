package dev.sluice.system.scanners;

import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.system.Lanes;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** Real mail, found again in the message log. */
@Tag("scanners")
@ResourceLock(Lanes.MAIL_HOST)
class MessageLogIT {
    private final MailHost host = MailHost.shared();

    @Test
    void mailThroughPostfixIsFoundByItsQueueIdWithWhatTheFilterDidForEachRecipient() throws IOException {
        Tenant t = host.tenant();
        host.allow(t.bob(), "*@shop.example");
        String message = MailHost.spammy().replace("Our new catalogue", "=?ISO-8859-1?Q?V=E5r?= katalog");

        String queueId = send(host.withSpamd, message, t.at("ann+x"), t.bob());

        eventually(() -> assertThat(found("search=" + queueId))
                .map(row -> fields(
                        row, "/via", "/recipient", "/mailbox", "/subject", "/verdict", "/action/type", "/reason/rule"))
                .containsExactlyInAnyOrder(
                        "filter|%s|%s|Vår katalog|spam|to_folder|score".formatted(t.at("ann+x"), t.ann()),
                        "filter|%1$s|%1$s|Vår katalog|clean|deliver|allow_entry".formatted(t.bob())));
        JsonNode scanned = found("scope=mailbox:" + t.ann()).get(0);
        assertThat(fields(scanned, "/sender", "/headerFrom", "/clientIp"))
                .isEqualTo("news@shop.example|The Shop <news@shop.example>|127.0.0.1");
        assertThat(scanned.path("score").asDouble()).isGreaterThan(5);
        assertThat(scanned.path("symbols")).isNotEmpty();
        assertThat(found("search=" + Http.encode(scanned.path("messageId").asText())))
                .hasSize(2);
    }

    @Test
    void aDeferredTryIsNotRecordedAndNorIsMailForADomainThatIsNotHosted() throws IOException {
        Tenant t = host.tenant();
        Postfix.Ports ports = new Postfix.Ports();
        String subject = Tenant.unique();
        String message = MailHost.message(MailHost.SENDER).replace("Our new catalogue", subject);
        try (Sink sink = new Sink()) {
            host.node(MailHost.filter(ports, Map.of("SLUICE_EDGE_FILTER_NEXT_HOP", sink.address())));

            assertThat(Smtp.deliver(ports.filter(), List.of(t.at("unknown"), "a@elsewhere.test", t.ann()), message))
                    .map(reply -> reply.substring(0, 3))
                    .containsExactly("451", "250", "250");
        }

        eventually(() -> assertThat(found("search=" + subject))
                .map(row -> fields(row, "/mailbox"))
                .containsExactly(t.ann()));
    }

    @Test
    void bothPluginsRecordTheMailThatTheyAskAbout() throws IOException {
        Tenant t = host.tenant();
        try (Spamd spamd = new Spamd(host.edge.url(), true);
                Postfix postfix =
                        Postfix.with(host.dovecot, "smtpd_milters = inet:127.0.0.1:" + host.rspamd.milterPort + "\n")) {
            String received = "Received: from mail.shop.example (mail.shop.example [192.0.2.7])\r\n"
                    + "\tby mx.host.test (Postfix) with ESMTP id 4F3A1\r\n\tfor <x>; Thu, 4 Mar 2027 12:00:00 +0000\r\n";
            spamd.process(t.ann(), received + MailHost.message("ads@spam.example"));
            String queueId = send(postfix, MailHost.message("ads@spam.example"), t.bob());

            eventually(() -> assertThat(found("scope=domain:" + t.domain()))
                    .allMatch(row -> row.path("messageId").asText().matches("<.*@shop.example>"))
                    .map(row -> fields(row, "/via", "/mailbox", "/queueId", "/subject", "/reason/rule"))
                    .containsExactlyInAnyOrder(
                            "http|%s|4F3A1|Our new catalogue|block_entry".formatted(t.ann()),
                            "http|%s|%s|Our new catalogue|block_entry".formatted(t.bob(), queueId)));
        }
    }

    /** Gives the queue id. */
    private static String send(Postfix postfix, String message, String... recipients) throws IOException {
        String reply = Smtp.send(postfix.port, MailHost.SENDER, List.of(recipients), message);
        assertThat(reply).contains("queued as ");
        return reply.substring(reply.lastIndexOf(' ') + 1);
    }

    private List<JsonNode> found(String query) {
        return host.admin
                .api("GET", "/messages?" + query)
                .expect(200)
                .json()
                .path("messages")
                .valueStream()
                .toList();
    }

    private static String fields(JsonNode row, String... pointers) {
        return Stream.of(pointers).map(pointer -> row.at(pointer).asText()).collect(Collectors.joining("|"));
    }
}
