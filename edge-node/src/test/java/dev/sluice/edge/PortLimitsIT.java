package dev.sluice.edge;

import static dev.sluice.testkit.Eventually.eventually;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.process.Probes;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Edge;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Running;
import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Callers that take connections, time or memory from the HTTP and policy ports, while others must get answers. */
class PortLimitsIT {
    private static final Deployment DEPLOYMENT = Deployment.shared();
    private static final int CONNECTIONS = 50;
    private static final String TOKEN = "Authorization: Bearer " + Deployment.EDGE_TOKEN + "\r\n";

    @AutoClose
    private static final Running PATIENT = DEPLOYMENT.replica(
            Component.EDGE,
            Map.of("SLUICE_EDGE_CONNECTIONS", String.valueOf(CONNECTIONS), "SLUICE_EDGE_REQUEST_TIME", "1h"));

    @AutoClose
    private static final Running HASTY = DEPLOYMENT.replica(Component.EDGE, Map.of("SLUICE_EDGE_REQUEST_TIME", "2s"));

    private final List<Socket> sockets = new ArrayList<>();

    @BeforeAll
    static void start() {
        Records.publish(DEPLOYMENT, Records.domain(), Records.complete(1));
        HASTY.child().start();
        PATIENT.start();
        HASTY.start();
    }

    @AfterEach
    void hangUp() throws IOException {
        for (Socket socket : sockets) {
            socket.close();
        }
        sockets.clear();
    }

    @Test
    void hundredsOfStalledUploadsDoNotKeepAScannerOut() throws IOException {
        for (int i = 0; i < 400; i++) {
            send(PATIENT.port(), i % 2 == 0 ? upload("") : "POST /v1/decisions HTTP/1.1\r\nHost:");
        }
        assertThat(decide(PATIENT)).startsWith("clean");
        eventually(() -> assertThat(cut(PATIENT, "full", "http")).isGreaterThanOrEqualTo(400 - CONNECTIONS));
        assertThat(PATIENT.metric("sluice_edge_connections{port=\"http\"")).isLessThanOrEqualTo(CONNECTIONS);
    }

    @Test
    void hundredsOfSilentConnectionsLeavePostfixItsOwnAndRoomForMore() throws IOException {
        try (PolicyConnection postfix = new PolicyConnection(PATIENT)) {
            assertThat(postfix.ask("recipient=" + Records.ANN)).isEqualTo("action=DUNNO");
            for (int i = 0; i < 400; i++) {
                send(policyPort(PATIENT), "recipient=");
            }
            eventually(() -> assertThat(cut(PATIENT, "full", "policy")).isGreaterThan(400 - CONNECTIONS));
            assertThat(postfix.ask("recipient=" + Records.ANN)).isEqualTo("action=DUNNO");
        }
        try (PolicyConnection another = new PolicyConnection(PATIENT)) {
            assertThat(another.ask("recipient=" + Records.ANN)).isEqualTo("action=DUNNO");
        }
    }

    @Test
    void aRequestThatStallsIsCutOffButAnIdlePostfixIsNot() throws IOException {
        try (PolicyConnection postfix = new PolicyConnection(HASTY)) {
            assertThat(postfix.ask("recipient=" + Records.ANN)).isEqualTo("action=DUNNO");
            Socket silent = send(HASTY.port(), "");
            Socket tokenless = send(HASTY.port(), upload(""));
            Socket client = send(HASTY.port(), upload(TOKEN));
            Socket policy = send(policyPort(HASTY), "recipient=ann");
            assertThat(rest(silent)).isEmpty();
            assertThat(rest(tokenless)).startsWith("HTTP/1.1 401").doesNotContain("408");
            assertThat(rest(client)).startsWith("HTTP/1.1 408");
            assertThat(rest(policy)).isEmpty();
            assertThat(postfix.ask("recipient=" + Records.ANN)).isEqualTo("action=DUNNO");
        }
    }

    @Test
    void aPolicyClientThatNeverReadsIsCutOff() throws IOException {
        Socket deaf = send(policyPort(HASTY), "");
        double before = cut(HASTY, "slow", "policy");
        Thread asking = new Thread(() -> {
            try {
                while (!deaf.isClosed()) {
                    deaf.getOutputStream().write("\n".repeat(10_000).getBytes(US_ASCII));
                }
            } catch (IOException cutOff) {
                // The thread's end is what the test waits for.
            }
        });
        asking.start();
        eventually(() -> assertThat(cut(HASTY, "slow", "policy")).isGreaterThan(before));
        eventually(() -> assertThat(asking.isAlive()).isFalse());
    }

    @Test
    void onlyAFewLargeBodiesAreHeldAtOnce() throws IOException {
        for (int i = 0; i < 12; i++) {
            send(PATIENT.port(), upload(TOKEN) + " ".repeat(100_000));
        }
        eventually(() -> assertThat(answered()).isEqualTo(4));
        assertThat(postLarge()).isEqualTo(503);
        assertThat(decide(PATIENT)).startsWith("clean");
        hangUp();
        eventually(() -> assertThat(postLarge()).isEqualTo(200));
    }

    private int answered() throws IOException {
        int answered = 0;
        for (Socket socket : sockets) {
            answered += socket.getInputStream().available() > 0 ? 1 : 0;
        }
        return answered;
    }

    private static int postLarge() {
        String body = "{\"recipient\":\"ann@example.com\"}" + " ".repeat(100_000);
        return Http.send(
                        "POST",
                        PATIENT.url() + "/v1/decisions",
                        body,
                        Map.of("Authorization", "Bearer " + Deployment.EDGE_TOKEN))
                .status();
    }

    private static String upload(String headers) {
        return "POST /v1/decisions HTTP/1.1\r\nHost: x\r\n" + headers + "Content-Length: 1000000\r\n\r\n{";
    }

    private static String decide(Running node) {
        return new Edge(node.url(), Deployment.EDGE_TOKEN).outcome(Map.of("recipient", Records.ANN));
    }

    private static double cut(Running node, String cause, String port) {
        return node.metric("sluice_edge_connections_cut_total{cause=\"%s\",port=\"%s\"".formatted(cause, port));
    }

    private static int policyPort(Running node) {
        return Integer.parseInt(node.environment().get("SLUICE_EDGE_POLICY_PORT"));
    }

    private Socket send(int port, String text) throws IOException {
        Socket socket = new Socket(Probes.LOOPBACK, port);
        sockets.add(socket);
        socket.setSoTimeout(60_000);
        socket.getOutputStream().write(text.getBytes(US_ASCII));
        return socket;
    }

    private static String rest(Socket socket) throws IOException {
        return new String(socket.getInputStream().readAllBytes(), US_ASCII);
    }
}
