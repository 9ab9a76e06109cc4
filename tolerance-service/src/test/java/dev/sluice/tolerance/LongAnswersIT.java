package dev.sluice.tolerance;

import static dev.sluice.launcher.process.Component.TOLERANCE;
import static dev.sluice.testkit.Eventually.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Tenant;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class LongAnswersIT extends ServiceIT {
    private final Running service = DEPLOYMENT.process(TOLERANCE);

    @Test
    void aLongAnswerIsTheSameDocumentAsItsShortPages() {
        load(tenant, 6_500);

        String whole = get(domain + "/users.xml?all").text();

        String pages = IntStream.range(0, 7)
                .mapToObj(page -> get(domain + "/users.xml?limit=1000&offset=" + page * 1000)
                        .text())
                .collect(joining());
        assertThat(whole).isEqualTo(pages.replaceAll("</users>\n<\\?xml.*\n<users.*\n", ""));
        assertThat(get(domain + "/users.xml?offset=3&limit=1001").xmlAll("name"))
                .hasSize(1001)
                .startsWith("m1");
        eventually(() -> assertThat(service.metric("sluice_long_answers")).isZero());
    }

    @Test
    void aTenantThatNeverReadsItsLongAnswersHoldsOnlyItsOwnShare() throws IOException {
        Tenant other = Tenant.create(admin);
        load(other, 1_500);
        // More than the sockets' buffers take.
        load(tenant, 20_000);
        Caller greedy = admin.newKey("account:" + tenant.accountId(), "read");
        List<Socket> unread = new ArrayList<>();
        try {
            for (int count = 0; count < 40; count++) {
                Socket socket = new Socket();
                unread.add(socket);
                socket.setReceiveBufferSize(4096);
                socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), service.port()));
                socket.getOutputStream()
                        .write("GET %s/users.xml?all HTTP/1.1\r\nHost: test\r\nAuthorization: Bearer %s\r\n\r\n"
                                .formatted(domain, greedy.key())
                                .getBytes(UTF_8));
            }
            eventually(() -> assertThat(service.metric("sluice_long_answers")).isEqualTo(2));

            assertThat(admin.newKey("account:" + other.accountId(), "read")
                            .mailprotector("GET", "/domains/" + other.domainId() + "/users.xml?all")
                            .expect(200)
                            .xmlAll("name"))
                    .hasSize(1_502);
        } finally {
            for (Socket socket : unread) {
                socket.close();
            }
        }
        eventually(() -> assertThat(service.metric("sluice_long_answers")).isZero());
    }

    private void load(Tenant into, int mailboxes) {
        String file =
                IntStream.range(0, mailboxes).mapToObj(n -> into.at("m" + n)).collect(joining("\n", "address\n", "\n"));
        admin.send("POST", "/api/v1/directory/import", file, "text/csv").expect(200);
    }
}
