package dev.sluice.system.pipeline;

import static dev.sluice.testkit.Eventually.eventually;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.sluice.launcher.process.Component;
import dev.sluice.system.Lanes;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Deployment;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HexFormat;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

@Tag("slow")
@ResourceLock(Lanes.MAIL_HOST)
class TracingIT {
    /** Sixteen bytes that can be found as text in the exporter's protobuf. */
    private static final String TRACE = "one-traced-write";

    @Test
    void oneTraceFollowsAWriteFromItsRequestThroughTheOutboxToTheProjection() throws IOException {
        Queue<String> exports = new ConcurrentLinkedQueue<>();
        HttpServer collector = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        collector.createContext("/v1/traces", exchange -> {
            exports.add(new String(exchange.getRequestBody().readAllBytes(), ISO_8859_1));
            exchange.sendResponseHeaders(200, -1);
        });
        collector.start();
        Map<String, String> tracing = Map.of(
                "QUARKUS_OTEL_SDK_DISABLED", "false",
                "QUARKUS_OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf",
                "QUARKUS_OTEL_EXPORTER_OTLP_ENDPOINT",
                        "http://127.0.0.1:" + collector.getAddress().getPort(),
                "QUARKUS_OTEL_BSP_SCHEDULE_DELAY", "100ms");
        try (Deployment sluice = Deployment.isolated("tracing")) {
            sluice.with(Component.TOLERANCE, tracing).with(Component.PROJECTION, tracing);
            Caller admin =
                    sluice.start(Component.TOLERANCE, Component.PROJECTION).admin();
            String parent = "00-%s-00f067aa0ba902b7-01".formatted(HexFormat.of().formatHex(TRACE.getBytes(ISO_8859_1)));
            admin.raw(
                            "POST",
                            "/accounts.xml?note=private",
                            Caller.xml("account", Map.of("name", "Traced")),
                            Map.of("Authorization", Caller.basic(admin.key(), "x"), "traceparent", parent))
                    .expect(201);

            // A span's name follows its trace's id, its own id and its parent's.
            for (String span : new String[] {"POST /accounts", "relay the outbox", "update the view"}) {
                eventually(
                        () -> assertThat(String.join("", exports)).containsPattern("(?s)" + TRACE + ".{20,24}" + span));
            }
            assertThat(String.join("", exports)).doesNotContain("private");
        } finally {
            collector.stop(0);
        }
    }
}
