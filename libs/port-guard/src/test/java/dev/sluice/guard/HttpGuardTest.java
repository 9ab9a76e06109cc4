package dev.sluice.guard;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class HttpGuardTest {
    private static final Duration SHORT = Duration.ofMillis(300);
    private static final Duration LONG = Duration.ofHours(1);
    private static final String UPLOAD = "POST / HTTP/1.1\r\nContent-Length: 1000000\r\n\r\nabc";

    private final Vertx vertx = Vertx.vertx();
    private final BlockingQueue<Cause> cuts = new LinkedBlockingQueue<>();
    private final BlockingQueue<HttpServerRequest> held = new LinkedBlockingQueue<>();
    private final List<Socket> sockets = new ArrayList<>();
    private int port;

    @AfterEach
    void stop() throws IOException {
        for (Socket socket : sockets) {
            socket.close();
        }
        vertx.close().toCompletionStage().toCompletableFuture().join();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "GET / HTTP/1.1\r\nHost:"})
    void aHeadThatDoesNotComeIsCutOff(String sent) throws Exception {
        listen(10, SHORT, LONG, LONG);
        assertThat(rest(send(sent))).isEmpty();
        assertThat(cuts.take()).isEqualTo(Cause.SLOW);
    }

    @Test
    void aTrickleBuysNoTime() throws Exception {
        listen(10, LONG, SHORT, LONG);
        Socket socket = send(UPLOAD);
        long trickle = vertx.setPeriodic(20, timer -> {
            try {
                socket.getOutputStream().write('x');
            } catch (IOException closed) {
                vertx.cancelTimer(timer);
            }
        });
        assertThat(cuts.take()).isEqualTo(Cause.SLOW);
        vertx.cancelTimer(trickle);
    }

    @Test
    void aBodyThatStallsGets408() throws Exception {
        listen(10, LONG, SHORT, LONG);
        assertThat(rest(send(UPLOAD))).startsWith("HTTP/1.1 408").endsWith("without pauses\"}");
    }

    @Test
    void anAnswerThatIsNotReadIsCutOff() throws Exception {
        listen(10, LONG, SHORT, LONG);
        send(get("/large"));
        assertThat(cuts.take()).isEqualTo(Cause.SLOW);
    }

    @Test
    void anIdleConnectionIsClosedAndNotCounted() throws Exception {
        listen(10, LONG, LONG, SHORT);
        assertThat(rest(send(get("/")))).startsWith("HTTP/1.1 200");
        assertThat(cuts).isEmpty();
    }

    @Test
    void aCallerWhoWaitsForTheServerOutlivesItsDeadlineAndAFullPort() throws Exception {
        listen(2, LONG, SHORT, SHORT);
        Socket waiting = send(get("/held"));
        HttpServerRequest request = held.take();
        Socket quiet = send("");
        assertThat(rest(send(UPLOAD))).startsWith("HTTP/1.1 408");
        assertThat(rest(quiet)).isEmpty();
        request.response().end();
        assertThat(rest(waiting)).startsWith("HTTP/1.1 200");
    }

    @Test
    void aFullPortClosesUnauthenticatedClientsAndServesTheRest() throws Exception {
        listen(10, LONG, LONG, LONG);
        Socket trusted = send(get("/trust"));
        assertThat(answer(trusted)).startsWith("HTTP/1.1 200");
        for (int i = 0; i < 50; i++) {
            send(UPLOAD);
        }
        assertThat(answer(send(get("/")))).startsWith("HTTP/1.1 200");
        trusted.getOutputStream().write(get("/").getBytes(US_ASCII));
        assertThat(answer(trusted)).startsWith("HTTP/1.1 200");
        assertThat(cuts).hasSize(42).containsOnly(Cause.FULL);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "GET / HTTP/1.1\r\n",
                "GET / HTTP/1.1\r\n\r\nGET / HTTP/1.1\r\n",
                "POST / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n1\r\nx\r\n0\r\n"
            })
    void manyHeadersAreCutOffBeforeTheyEnd(String before) throws Exception {
        listen(10, LONG, LONG, LONG);
        send(before + "a:\r\n".repeat(300));
        assertThat(cuts.take()).isEqualTo(Cause.EXCESS);
    }

    @Test
    void requestsCannotPileUp() throws Exception {
        listen(10, LONG, LONG, LONG);
        send(get("/held").repeat(5));
        assertThat(cuts.take()).isEqualTo(Cause.EXCESS);
    }

    @Test
    void linesInBodiesAndLongSeriesOfRequestsAreFine() throws Exception {
        listen(10, LONG, LONG, LONG);
        Socket socket = send("");
        for (int i = 0; i < 200; i++) {
            String request = i % 2 == 0
                    ? "POST / HTTP/1.1\r\nContent-Length: 99999\r\n\r\n" + "\n".repeat(99_999)
                    : "POST / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n" + "1\r\n\n\r\n".repeat(500) + "0\r\n\r\n";
            socket.getOutputStream().write(request.getBytes(US_ASCII));
            assertThat(answer(socket)).startsWith("HTTP/1.1 200");
        }
    }

    private void listen(int limit, Duration head, Duration body, Duration idle) {
        port = vertx.createHttpServer(new HttpServerOptions().setHttp2ClearTextEnabled(false))
                .connectionHandler(new HttpGuard(
                        new OpenConnections(vertx, limit, cuts::add), new HttpGuard.Times(head, body, idle)))
                .exceptionHandler(failure -> {})
                .requestHandler(this::serve)
                .listen(0, "127.0.0.1")
                .toCompletionStage()
                .toCompletableFuture()
                .join()
                .actualPort();
    }

    private void serve(HttpServerRequest request) {
        if (request.path().equals("/trust")) {
            HttpGuard.trust(request.connection());
        }
        switch (request.path()) {
            case "/held" -> request.endHandler(end -> held.add(request));
            case "/large" -> request.response().end(Buffer.buffer(new byte[32 << 20]));
            default -> request.endHandler(end -> request.response().end());
        }
    }

    private static String get(String path) {
        return "GET " + path + " HTTP/1.1\r\n\r\n";
    }

    private Socket send(String text) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
        sockets.add(socket);
        socket.getOutputStream().write(text.getBytes(US_ASCII));
        return socket;
    }

    /** One answer that has no body. */
    private static String answer(Socket socket) throws IOException {
        StringBuilder head = new StringBuilder();
        while (head.indexOf("\r\n\r\n") < 0) {
            int next = socket.getInputStream().read();
            assertThat(next).as("closed after %s", head).isNotNegative();
            head.append((char) next);
        }
        return head.toString();
    }

    /** All that comes until the server closes. */
    private static String rest(Socket socket) throws IOException {
        try {
            return new String(socket.getInputStream().readAllBytes(), US_ASCII);
        } catch (SocketException reset) {
            return "";
        }
    }
}
