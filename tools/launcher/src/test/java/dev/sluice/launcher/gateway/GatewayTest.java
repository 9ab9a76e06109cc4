package dev.sluice.launcher.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.sluice.launcher.process.LaunchFailure;
import dev.sluice.launcher.process.Probes;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class GatewayTest {
    private static HttpServer service;
    private static Gateway gateway;
    private static int port;

    @BeforeAll
    static void start() throws IOException {
        service = HttpServer.create(new InetSocketAddress(Probes.LOOPBACK, 0), 0);
        service.createContext("/", GatewayTest::echo);
        service.start();
        port = freePort();
        gateway = new Gateway(
                port,
                Map.of("domain-spam-service", service.getAddress().getPort(), "tolerance-service", freePort()),
                GatewayLimits.from(Map.of()));
    }

    @AfterAll
    static void stop() {
        gateway.close();
        service.stop(0);
    }

    @Test
    void theAgentTheEscapesAndTheBodyOfAGetPassUnchanged() throws Exception {
        assertThat(get("/v1/a%2Fb@%25.example?x=%26", "body").body()).isEqualTo("/v1/a%2Fb@%25.example?x=%26 me body");
    }

    @Test
    void aLargeBodyPassesBothWays() throws Exception {
        String body = "x".repeat(8 << 20);
        assertThat(get("/v1", body).body().length()).isEqualTo("/v1 me ".length() + body.length());
    }

    @ParameterizedTest
    @CsvSource({
        "/q/metrics,404,No service has this path",
        "/v1/../q/metrics,400,segment",
        "/v1/%2E%2e/q/metrics,400,segment",
        "/accounts.xml,503,tolerance-service does not answer"
    })
    void aRefusalNamesItsCause(String path, int status, String cause) throws Exception {
        HttpResponse<String> answer = get(path, "body");
        assertThat(answer.statusCode()).isEqualTo(status);
        assertThat(answer.body()).contains(cause);
    }

    @Test
    void stalledUploadsMakeRoomForARequestAndLetGoOfTheirService() throws Exception {
        int crowded = freePort();
        List<Socket> stalled = new ArrayList<>();
        try (ServerSocket silent = new ServerSocket(0, 100, InetAddress.getLoopbackAddress());
                Gateway small = new Gateway(
                        crowded,
                        Map.of(
                                "domain-spam-service",
                                service.getAddress().getPort(),
                                "tolerance-service",
                                silent.getLocalPort()),
                        GatewayLimits.from(Map.of("SLUICE_GATEWAY_CONNECTIONS", "8")))) {
            silent.setSoTimeout(30_000);
            for (int i = 0; i < 20; i++) {
                Socket caller = new Socket(Probes.LOOPBACK, crowded);
                caller.getOutputStream()
                        .write("POST /accounts.xml HTTP/1.1\r\nHost: x\r\nContent-Length: 9\r\n\r\nx".getBytes(UTF_8));
                stalled.addAll(List.of(caller, silent.accept()));
            }
            assertThat(get(crowded, "/v1", "body").body()).isEqualTo("/v1 me body");
            assertThat(stalled.get(0).getInputStream().read())
                    .as("the first caller")
                    .isNegative();
            assertThat(stalled.get(1).getInputStream().readAllBytes())
                    .as("its service")
                    .endsWith((byte) 'x');
        } finally {
            for (Socket socket : stalled) {
                socket.close();
            }
        }
    }

    @Test
    void aServiceThatStaysSilentGives503() throws Exception {
        int impatient = freePort();
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Gateway other = new Gateway(
                        impatient,
                        Map.of("domain-spam-service", silent.getLocalPort()),
                        GatewayLimits.from(Map.of("SLUICE_GATEWAY_ANSWER_TIME", "1s")))) {
            assertThat(get(impatient, "/v1", "body").statusCode()).isEqualTo(503);
        }
    }

    @ParameterizedTest
    @CsvSource({"SLUICE_GATEWAY_CONNECTIONS,0", "SLUICE_GATEWAY_REQUEST_TIME,5", "SLUICE_GATEWAY_ANSWER_TIME,soon"})
    void aBadLimitIsRefusedByName(String name, String value) {
        assertThatThrownBy(() -> GatewayLimits.from(Map.of(name, value)))
                .isInstanceOf(LaunchFailure.class)
                .hasMessageContaining(name);
    }

    private static HttpResponse<String> get(String target, String body) throws Exception {
        return get(port, target, body);
    }

    private static HttpResponse<String> get(int port, String target, String body) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(URI.create(Probes.url(port) + target))
                .header("User-Agent", "me")
                .method("GET", BodyPublishers.ofString(body))
                .build();
        return HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .build()
                .send(request, BodyHandlers.ofString());
    }

    private static void echo(HttpExchange exchange) throws IOException {
        String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
        String seen =
                exchange.getRequestURI() + " " + exchange.getRequestHeaders().getFirst("User-Agent") + " " + body;
        exchange.sendResponseHeaders(200, 0);
        exchange.getResponseBody().write(seen.getBytes(UTF_8));
        exchange.close();
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
